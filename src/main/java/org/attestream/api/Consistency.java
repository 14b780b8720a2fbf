package org.attestream.api;

import java.util.List;
import org.attestream.record.Hash;

/** The RFC 6962 proof that the log at size {@code to} extends the log at size {@code from}. */
public record Consistency(long from, long to, List<Hash> proof) {
  public Consistency {
    proof = List.copyOf(proof);
  }
}
