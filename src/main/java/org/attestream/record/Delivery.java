package org.attestream.record;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * TR2: a consumer signed for its sealed copy, and here is the key that opens it.
 *
 * @param previous the stream's delivery before this one
 */
public record Delivery(
    FeedName feed,
    @Nullable RecordId previous,
    SealKey key,
    Consent statement,
    Signature consumerSignature)
    implements Endorsed {
  static Delivery read(Fields fields, Fields signatures) {
    return new Delivery(
        fields.text("feed", FeedName::new),
        fields.optionalId("previous"),
        fields.text("key", SealKey::parse),
        Consent.read(fields),
        signatures.text("consumer", Signature::parse));
  }

  public StreamKey stream() {
    return new StreamKey(feed, statement.consumer());
  }

  @Override
  public Kind kind() {
    return statement.binding() == null ? Kind.DELIVERY : Kind.DELIVERY_V2;
  }

  @Override
  public List<Address> signers() {
    return List.of(statement.consumer());
  }

  @Override
  public Map<String, Signature> signatures() {
    return Map.of("consumer", consumerSignature);
  }

  @Override
  public List<Endorsement> endorsements(Domain domain) {
    return List.of(
        new Endorsement(
            "consumer", statement.consumer(), consumerSignature, statement.digest(domain)));
  }

  @Override
  public ObjectNode toJson() {
    return statement
        .toJson()
        .put("feed", feed.value())
        .put("previous", previous == null ? null : previous.value())
        .put("key", key.toString());
  }
}
