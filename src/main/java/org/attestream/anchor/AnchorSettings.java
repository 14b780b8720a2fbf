package org.attestream.anchor;

import java.math.BigInteger;
import java.time.Duration;

/**
 * How anchors are paid for and followed.
 *
 * @param feeCap the most that is ever offered for a unit of gas, in wei
 * @param replaceAfter how long a transaction may wait before one with a higher fee replaces it
 * @param waitLimit how long a caller waits for a transaction to be mined
 * @param recheckEvery how often unsettled anchors are looked at, and a failure is tried again
 * @param confirmations the depth that counts as final on a chain with no finalized block
 */
public record AnchorSettings(
    BigInteger feeCap,
    Duration replaceAfter,
    Duration waitLimit,
    Duration recheckEvery,
    int confirmations) {

  public static final AnchorSettings DEFAULT =
      new AnchorSettings(
          BigInteger.valueOf(500_000_000_000L),
          Duration.ofMinutes(3),
          Duration.ofMinutes(5),
          Duration.ofSeconds(15),
          128);

  public AnchorSettings {
    if (feeCap.signum() <= 0 || recheckEvery.toMillis() <= 0 || confirmations < 0) {
      throw new IllegalArgumentException(
          "the fee cap and the recheck interval must be positive, and confirmations not negative");
    }
  }
}
