package org.attestream.evidence;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.Trace;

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
