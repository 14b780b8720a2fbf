package org.attestream.record;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.jspecify.annotations.Nullable;

/** The statement that creator and recipient both sign to pass a derivative on. */
public record Transfer(
    Address creator,
    Address recipient,
    RecordId derivative,
    Hash payloadHash,
    @Nullable Money price,
    Nonce nonce)
    implements Statement {
  private static final Eip712Type TYPE =
      Eip712Type.of(
          "Transfer",
          "address creator",
          "address recipient",
          "uint64 derivative",
          "bytes32 payloadHash",
          "string price",
          "string currency",
          "bytes32 nonce");

  public Transfer {
    if (creator.equals(recipient)) {
      throw new Malformed("a transfer needs a recipient other than the creator");
    }
  }

  public static Transfer read(Fields fields) {
    return new Transfer(
        fields.address("creator"),
        fields.address("recipient"),
        fields.id("derivative"),
        fields.hash("payloadHash"),
        Money.read(fields),
        fields.text("nonce", Nonce::parse));
  }

  @Override
  public Hash digest(Domain domain) {
    return domain.digest(
        TYPE, price == null ? toJson().put("price", "").put("currency", "") : toJson());
  }

  @Override
  public ObjectNode toJson() {
    return Money.write(
        price,
        Json.object()
            .put("creator", creator.toString())
            .put("recipient", recipient.toString())
            .put("derivative", derivative.value())
            .put("payloadHash", payloadHash.toString())
            .put("nonce", nonce.toString()));
  }
}
