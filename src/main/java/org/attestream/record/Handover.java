package org.attestream.record;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** The statement that a party goes on under a new address, with all that it holds and owes. */
public record Handover(Address former, Address successor, Validity validity, Nonce nonce) {
  private static final Eip712Type TYPE =
      Eip712Type.of(
          "Handover",
          "address former",
          "address successor",
          "uint64 signed",
          "uint64 expires",
          "bytes32 nonce");

  public Handover {
    if (former.equals(successor)) {
      throw new Malformed("a move needs a new address, other than " + former);
    }
  }

  public static Handover read(Fields fields) {
    return new Handover(
        fields.address("former"),
        fields.address("successor"),
        Validity.read(fields),
        fields.text("nonce", Nonce::parse));
  }

  /** The EIP-712 digest that the new key signs, and the old one if it can. */
  public Hash digest(Domain domain) {
    return domain.digest(TYPE, toJson());
  }

  public ObjectNode toJson() {
    return validity
        .write(Json.object())
        .put("former", former.toString())
        .put("successor", successor.toString())
        .put("nonce", nonce.toString());
  }
}
