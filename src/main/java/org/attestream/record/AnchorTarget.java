package org.attestream.record;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** Where a log's roots go: a contract on a chain, and the account that sends them. */
public record AnchorTarget(long chainId, Address contract, Address account) {
  public AnchorTarget {
    if (chainId < 1 || chainId > Json.MAX_INTEGER) {
      throw new Malformed(chainId + " is not a chain id");
    }
  }

  /** Reads the target's three fields and leaves any others to the caller. */
  public static AnchorTarget read(Fields fields) {
    return new AnchorTarget(
        fields.integer("chainId"), fields.address("contract"), fields.address("account"));
  }

  public ObjectNode toJson() {
    return Json.object()
        .put("chainId", chainId)
        .put("contract", contract.toString())
        .put("account", account.toString());
  }

  @Override
  public String toString() {
    return "contract " + contract + " on chain " + chainId + ", sent by " + account;
  }
}
