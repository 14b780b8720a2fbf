package org.attestream.record;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** What a consumer or a recipient signs. */
public sealed interface Statement permits Consent, Report, Transfer, Decline {
  Nonce nonce();

  /** The SHA-256 of the file that the statement is about. */
  Hash payloadHash();

  /** The EIP-712 digest that the signer signs. */
  Hash digest(Domain domain);

  /** The statement's fields, as they stand in a request and in an entry's body. */
  ObjectNode toJson();
}
