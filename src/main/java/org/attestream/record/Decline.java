package org.attestream.record;

import com.fasterxml.jackson.databind.node.ObjectNode;

/**
 * A consumer's statement that it passes over a dataset.
 *
 * @param payloadHash the master's, as in the preparation
 * @param preparationHash the leaf hash of the preparation
 */
public record Decline(
    Address consumer,
    FeedName feed,
    Hash payloadHash,
    RecordId preparation,
    Hash preparationHash,
    Validity validity,
    Nonce nonce)
    implements Statement {
  private static final Eip712Type TYPE =
      Eip712Type.of(
          "Decline",
          "address consumer",
          "string feed",
          "bytes32 payloadHash",
          "uint64 preparation",
          "bytes32 preparationHash",
          "uint64 signed",
          "uint64 expires",
          "bytes32 nonce");

  /** Declines the dataset of a preparation entry. */
  public static Decline of(Address consumer, Entry dataset, Validity validity, Nonce nonce) {
    if (!(dataset.body() instanceof Preparation preparation)) {
      throw new Malformed("record " + dataset.id() + " is not a dataset");
    }
    return new Decline(
        consumer,
        preparation.feed(),
        preparation.payloadHash(),
        dataset.id(),
        dataset.leafHash(),
        validity,
        nonce);
  }

  public static Decline read(Fields fields) {
    return new Decline(
        fields.address("consumer"),
        fields.text("feed", FeedName::new),
        fields.hash("payloadHash"),
        fields.id("preparation"),
        fields.hash("preparationHash"),
        Validity.read(fields),
        fields.text("nonce", Nonce::parse));
  }

  public StreamKey stream() {
    return new StreamKey(feed, consumer);
  }

  @Override
  public Hash digest(Domain domain) {
    return domain.digest(TYPE, toJson());
  }

  @Override
  public ObjectNode toJson() {
    return validity
        .write(stream().toJson())
        .put("payloadHash", payloadHash.toString())
        .put("preparation", preparation.value())
        .put("preparationHash", preparationHash.toString())
        .put("nonce", nonce.toString());
  }
}
