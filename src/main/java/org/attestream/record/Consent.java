package org.attestream.record;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A consumer's statement that it holds a sealed copy of a dataset, on the given terms.
 *
 * @param binding what version 2 adds; null in a consent of version 1
 */
public record Consent(
    Address provider,
    Address consumer,
    Hash payloadHash,
    Hash sealedHash,
    RecordId preparation,
    RecordId terms,
    Nonce nonce,
    @Nullable Binding binding)
    implements Statement {
  /**
   * Ties a consent to one history and one time. An index alone could name other terms in another
   * history.
   *
   * @param preparationHash the leaf hash of the preparation
   * @param termsHash the leaf hash of the terms
   */
  public record Binding(Hash preparationHash, Hash termsHash, Validity validity) {
    private static @Nullable Binding read(Fields fields) {
      return Stream.of("preparationHash", "termsHash", "signed", "expires").noneMatch(fields::has)
          ? null
          : new Binding(
              fields.hash("preparationHash"), fields.hash("termsHash"), Validity.read(fields));
    }

    private ObjectNode write(ObjectNode json) {
      return validity
          .write(json)
          .put("preparationHash", preparationHash.toString())
          .put("termsHash", termsHash.toString());
    }
  }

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

  private static final Eip712Type TYPE_V2 =
      Eip712Type.of(
          "ConsentV2",
          "address provider",
          "address consumer",
          "bytes32 payloadHash",
          "bytes32 sealedHash",
          "uint64 preparation",
          "bytes32 preparationHash",
          "uint64 terms",
          "bytes32 termsHash",
          "uint64 signed",
          "uint64 expires",
          "bytes32 nonce");

  /** A consent of version 1. */
  public Consent(
      Address provider,
      Address consumer,
      Hash payloadHash,
      Hash sealedHash,
      RecordId preparation,
      RecordId terms,
      Nonce nonce) {
    this(provider, consumer, payloadHash, sealedHash, preparation, terms, nonce, null);
  }

  /** The same consent in version 2. */
  public Consent bound(Binding to) {
    return new Consent(provider, consumer, payloadHash, sealedHash, preparation, terms, nonce, to);
  }

  public static Consent read(Fields fields) {
    return new Consent(
        fields.address("provider"),
        fields.address("consumer"),
        fields.hash("payloadHash"),
        fields.hash("sealedHash"),
        fields.id("preparation"),
        fields.id("terms"),
        fields.text("nonce", Nonce::parse),
        Binding.read(fields));
  }

  @Override
  public Hash digest(Domain domain) {
    return domain.digest(binding == null ? TYPE : TYPE_V2, toJson());
  }

  @Override
  public ObjectNode toJson() {
    ObjectNode json =
        Json.object()
            .put("provider", provider.toString())
            .put("consumer", consumer.toString())
            .put("payloadHash", payloadHash.toString())
            .put("sealedHash", sealedHash.toString())
            .put("preparation", preparation.value())
            .put("terms", terms.value())
            .put("nonce", nonce.toString());
    return binding == null ? json : binding.write(json);
  }
}
