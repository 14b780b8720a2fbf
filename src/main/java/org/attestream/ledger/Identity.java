package org.attestream.ledger;

import org.attestream.record.Genesis;
import org.attestream.record.LogSigner;
import org.attestream.record.SigningKey;

/** The keys that a log is written with. */
public record Identity(SigningKey provider, LogSigner log) {
  public Genesis genesis() {
    return new Genesis(log.key(), provider.address());
  }
}
