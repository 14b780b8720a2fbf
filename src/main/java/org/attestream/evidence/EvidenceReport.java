package org.attestream.evidence;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.attestream.fingerprint.Trace;
import org.attestream.record.Address;
import org.attestream.record.Feed;
import org.attestream.record.Receipt;

/** The bundle's report, in Markdown that also reads well as plain text. */
final class EvidenceReport {
  private EvidenceReport() {}

  static String of(Claim claim, Receipt feed, List<String> sections) {
    return """
    # Evidence of a leak from feed %s

    The leaked file %s (here as `%s`) carries the mark of the copy delivered to %s.
    Its SHA-256 is `%s`.

    The trace scored %s of the feed's consumers. The chance that it accuses anyone whose copy had no part
    in the leak is at most %s. That follows from the randomness of the keys, whatever was done to the file.

    %s
    ## Check it yourself

    This report is only a summary. With the trust file of the log %s, got from a source that you
    rely on, run this in the bundle's folder. It needs no server.

        attestream evidence verify . --trust TRUST_FILE

    It checks that the receipts are signed, that each master and copy has its signed hash, that the key in
    `evidence.json` makes that copy from that master, and that the leak scores as claimed. Add
    `--rpc URL` to check the receipts' anchors too.

    ## What it does not show

    It shows whose copy leaked, not who leaked it. The provider can make every copy, and a copy can be
    stolen. Nor does it show where the leaked file was found.

    ## Keep it confidential

    The bundle holds the datasets themselves and the key of each accused stream, but no other consumer's key.
    Whoever has a key can remove or forge its mark, in that stream's other deliveries too.
    """
        .formatted(
            code(((Feed) feed.entry().body()).name().value()),
            code(claim.leakName()),
            Layout.leak(claim.leakName()),
            claim.accusations().stream()
                .map(accusation -> code(accusation.consumer().toString()))
                .collect(Collectors.joining(" and to ")),
            claim.leakHash(),
            claim.candidates(),
            odds(claim.bound()),
            String.join("\n", sections),
            code(feed.proof().checkpoint().origin()))
        .strip();
  }

  static String section(Address consumer, Rerun rerun, List<BundleWriter.Exhibit> exhibits) {
    Trace.Matched matched = rerun.trace().matched();
    StringBuilder text =
        new StringBuilder(
            """
            ## Consumer `%s`

            %s of the leak's %s %s match the datasets below. This consumer's score is **%s**, and %s is enough to
            accuse. A consumer whose copy had no part in the leak scores about 0, give or take 1.

            """
                .formatted(
                    consumer,
                    matched.found(),
                    matched.total(),
                    matched.unit(),
                    Rerun.text(rerun.score()),
                    Rerun.text(rerun.trace().threshold())));
    for (BundleWriter.Exhibit exhibit : exhibits) {
      Receipt delivery = exhibit.delivery();
      String name = exhibit.master().name();
      text.append(
          "- Dataset %s, %s, is `%s`. The consumer signed for `%s` at %s, in record %s, which is %s.\n"
              .formatted(
                  exhibit.preparation().id(),
                  code(name),
                  Layout.master(exhibit.preparation().id(), name),
                  Layout.copy(delivery.id(), name),
                  Instant.ofEpochMilli(delivery.entry().time()),
                  delivery.id(),
                  delivery.anchor() == null
                      ? "not anchored yet"
                      : "anchored on chain " + delivery.anchor().target().chainId()));
    }
    return text.toString();
  }

  static String odds(double chance) {
    return String.format(Locale.ROOT, "1 in %,.0f", 1 / chance);
  }

  /** In a code span nothing is markup, so long as the text cannot end the span or the line. */
  private static String code(String text) {
    return "`" + text.replaceAll("[`\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", "?") + "`";
  }
}
