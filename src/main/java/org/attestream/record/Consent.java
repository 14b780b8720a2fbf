package org.attestream.record;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** A consumer's statement that it holds a sealed copy of a dataset, on the given terms. */
public record Consent(
    Address provider,
    Address consumer,
    Hash payloadHash,
    Hash sealedHash,
    RecordId preparation,
    RecordId terms,
    Nonce nonce)
    implements Statement {
  private static final Eip712Type TYPE =
      Eip712Type.of(
          "Consent",
          "address provider",
          "address consumer",
          "bytes32 payloadHash",
          "bytes32 sealedHash",
          "uint64 preparation",
          "uint64 terms",
          "bytes32 nonce");

  public static Consent read(Fields fields) {
    return new Consent(
        fields.address("provider"),
        fields.address("consumer"),
        fields.hash("payloadHash"),
        fields.hash("sealedHash"),
        fields.id("preparation"),
        fields.id("terms"),
        fields.text("nonce", Nonce::parse));
  }

  @Override
  public Hash digest(Domain domain) {
    return domain.digest(TYPE, toJson());
  }

  @Override
  public ObjectNode toJson() {
    return Json.object()
        .put("provider", provider.toString())
        .put("consumer", consumer.toString())
        .put("payloadHash", payloadHash.toString())
        .put("sealedHash", sealedHash.toString())
        .put("preparation", preparation.value())
        .put("terms", terms.value())
        .put("nonce", nonce.toString());
  }
}
