package org.attestream.evidence;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.Trace;
import org.attestream.record.RecordId;

/**
 * A trace of one key against the masters in a bundle. The provider and the verifier run the same.
 */
public record Rerun(Trace trace) {
  /** {@code bound} is this consumer's share of the whole trace's. */
  public static Rerun of(
      Fingerprint fingerprint, List<Master> masters, MarkKey key, Leak leak, double bound)
      throws IOException {
    return new Rerun(
        fingerprint.trace(
            masters,
            List.of(new Candidate("accused", key, master -> true)),
            leak,
            Math.max(bound, Double.MIN_NORMAL)));
  }

  /**
   * The part of the bound that one key gets: an equal part among the claimed candidates, or the
   * part of its newest delivery if that is less. The number of candidates is the provider's word,
   * but a delivery's index is signed and belongs to one key.
   */
  public static double share(long candidates, List<RecordId> deliveries) {
    return Math.min(1.0 / (double) candidates, shareOf(Collections.max(deliveries)));
  }

  /** 1/log2(i+2) - 1/log2(i+3), which telescopes to 1 over all indexes i from 0. */
  static double shareOf(RecordId delivery) {
    double n = (double) delivery.value() + 2;
    return StrictMath.log(2)
        * StrictMath.log1p(1 / n)
        / (StrictMath.log(n) * StrictMath.log(n + 1));
  }

  /** Whether the score would accuse at another bound. */
  boolean meets(double bound) {
    return !trace.ranking().isEmpty()
        && trace.ranking().get(0).log10Chance() <= StrictMath.log10(bound);
  }

  public boolean accuses() {
    return !trace.accused().isEmpty();
  }

  public double score() {
    return trace.ranking().isEmpty() ? 0 : trace.ranking().get(0).score();
  }

  static String text(double score) {
    return String.format(Locale.ROOT, "%.2f", score);
  }
}
