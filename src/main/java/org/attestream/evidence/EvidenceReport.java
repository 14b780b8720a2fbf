package org.attestream.evidence;

import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.attestream.fingerprint.Trace;
import org.attestream.record.Feed;
import org.attestream.record.Licence;
import org.attestream.record.Move;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.Terms;
import org.attestream.rules.Succession;

/** The bundle's report, in Markdown that also reads well as plain text. */
final class EvidenceReport {
  private EvidenceReport() {}

  static String of(
      Claim claim, Receipt feed, List<BundleWriter.Finding> findings, boolean keysRetired) {
    return """
    # Evidence of a leak from feed %s

    The leaked file %s (here as `%s`) carries the mark of the copy delivered to %s.
    Its SHA-256 is `%s`.

    The trace scored %s of the feed's mark keys. The chance that it accuses anyone whose copy had no part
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

    The bundle holds the datasets themselves and one key of each accused stream, but no other consumer's key.
    Whoever has a key can remove or forge its mark, in the other copies that it marked too.
    %s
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
            findings.stream().map(EvidenceReport::section).collect(Collectors.joining("\n")),
            code(feed.proof().checkpoint().origin()),
            keysRetired
                ? "No copy delivered after this bundle was written is marked with these keys."
                : "When this bundle was written, these keys still marked their streams' later"
                    + " copies.")
        .strip();
  }

  private static String section(BundleWriter.Finding finding) {
    Rerun rerun = finding.rerun();
    Trace.Matched matched = rerun.trace().matched();
    StringBuilder text =
        new StringBuilder(
            """
            ## Consumer `%s`

            %s of the leak's %s %s match the datasets below. This consumer's score is **%s**, and %s is enough to
            accuse. A consumer whose copy had no part in the leak scores about 0, give or take 1.

            """
                .formatted(
                    finding.consumer(),
                    matched.found(),
                    matched.total(),
                    matched.unit(),
                    Rerun.text(rerun.score()),
                    Rerun.text(rerun.trace().threshold())));
    for (BundleWriter.Exhibit exhibit : finding.exhibits()) {
      Receipt delivery = exhibit.delivery();
      String name = exhibit.master().name();
      text.append(
          "- Dataset %s, %s, is `%s`. The consumer signed for `%s` at %s, in record %s, which is %s.\n"
              .formatted(
                  exhibit.preparation().id(),
                  code(name),
                  exhibit.masterMember(),
                  exhibit.copyMember(),
                  Instant.ofEpochMilli(delivery.entry().time()),
                  delivery.id(),
                  delivery.anchor() == null
                      ? "not anchored yet"
                      : "anchored on chain " + delivery.anchor().target().chainId()));
      for (BundleWriter.FolderFile file : exhibit.files()) {
        String path = file.master().name();
        text.append(
            "  - The folder's file %s is `%s`, and the consumer's copy of it is `%s`.\n"
                .formatted(
                    code(path),
                    Layout.master(exhibit.preparation().id(), file.place(), path),
                    Layout.copy(delivery.id(), file.place(), path)));
      }
    }
    remarks(finding).forEach(remark -> text.append('\n').append(remark).append('\n'));
    return text.toString();
  }

  private static Set<String> remarks(BundleWriter.Finding finding) {
    Set<String> remarks = new LinkedHashSet<>();
    for (BundleWriter.Exhibit exhibit : finding.exhibits()) {
      RecordId terms = exhibit.terms().id();
      Licence licence = ((Terms) exhibit.terms().entry().body()).licence();
      if (licence != null) {
        remarks.add(
            "The consumer signed the licence %s with the terms in record %s. Its file is `%s`."
                .formatted(code(licence.title()), terms, Layout.licence(terms)));
      }
    }
    Receipt mark = finding.mark();
    if (mark != null) {
      remarks.add("The copies are marked with the settings in record " + mark.id() + ".");
    }
    List<Succession> moves =
        finding.moves().stream()
            .map(move -> Succession.of(move.id(), (Move) move.entry().body()))
            .toList();
    for (Succession move : moves) {
      remarks.add(
          "Record %s moved the consumer from `%s` to `%s`%s."
              .formatted(
                  move.record(),
                  move.former(),
                  move.successor(),
                  move.cosigned() ? ", and both keys signed it" : ""));
    }
    remarks.addAll(Custody.caveats(moves));
    return remarks;
  }

  static String odds(double chance) {
    return String.format(Locale.ROOT, "1 in %,.0f", 1 / chance);
  }

  /** In a code span nothing is markup, so long as the text cannot end the span or the line. */
  private static String code(String text) {
    return "`" + text.replaceAll("[`\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", "?") + "`";
  }
}
