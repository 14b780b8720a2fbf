package org.attestream.anchor;

import java.time.Instant;
import org.attestream.record.Hash;
import org.attestream.record.Hex;

/** A transaction that is ready to send, and may be sent any number of times. */
record SignedTransaction(long nonce, long gasLimit, Fee fee, String hex, Instant signedAt) {
  Hash hash() {
    return Hash.keccak(Hex.parse(hex));
  }
}
