package org.attestream.evidence;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.attestream.audit.Check;
import org.attestream.audit.Verdict;
import org.attestream.evidence.BundleReader.Stop;
import org.attestream.evidence.ExhibitVerifier.Exhibits;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.Trace;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.internal.io.SmallFile;
import org.attestream.record.Address;
import org.attestream.record.Feed;
import org.attestream.record.Malformed;
import org.attestream.record.Trust;
import org.jspecify.annotations.Nullable;

/** Reruns a bundle's finding from its files and a trust file alone. Not thread-safe. */
public final class EvidenceVerifier {
  /** An image decoder on another platform may round differently, and move a score a little. */
  private static final double SCORE_TOLERANCE = 0.02;

  /** The checks made, and the consumers that they confirm as accused: none unless all passed. */
  public record Result(Verdict verdict, String reason, List<Address> accused, List<Check> checks) {}

  private final BundleReader bundle;
  private final Claim claim;
  private final double bound;

  private EvidenceVerifier(BundleReader bundle, Claim claim, double bound) {
    this.bundle = bundle;
    this.claim = claim;
    this.bound = Trace.checkBound(bound);
  }

  /** {@code bound} is the verifier's own standard; a bundle cannot lower it. */
  public static Result verify(Path folder, Trust trust, @Nullable URI rpc, double bound)
      throws IOException {
    if (!Files.isRegularFile(folder.resolve(Layout.CLAIM))) {
      throw new Malformed(
          folder + " has no " + Layout.CLAIM + "; name the folder that 'trace --evidence' wrote");
    }
    byte[] claim = SmallFile.bytes(folder.resolve(Layout.CLAIM));
    Optional<Result> tooNew = ofLaterVersion(claim);
    return tooNew.isPresent()
        ? tooNew.get()
        : new EvidenceVerifier(new BundleReader(folder, trust, rpc), Claim.parse(claim), bound)
            .run(rpc != null);
  }

  /** "Could not check", if this is the {@link Layout#CLAIM} of a later version of the format. */
  public static Optional<Result> ofLaterVersion(byte[] claim) {
    return Claim.laterVersion(claim)
        .map(
            version ->
                "the bundle is of version %s, and this program reads up to version %s; update it"
                    .formatted(version, Claim.LATEST))
        .map(reason -> stopped(List.of(new Check("version", Check.Outcome.UNKNOWN, reason))));
  }

  private Result run(boolean anchorsChecked) throws IOException {
    List<String> remarks = new ArrayList<>();
    double met = 0;
    try {
      Feed feed = bundle.record(claim.feed(), Feed.class);
      Leak leak =
          new Leak(
              claim.leakName(),
              bundle.file("leak", Layout.leak(claim.leakName()), claim.leakHash(), "claimed"));
      for (Claim.Accusation accusation : claim.accusations()) {
        Exhibits exhibits = new ExhibitVerifier(bundle, claim, feed, accusation).verify();
        met = Math.max(met, score(accusation, exhibits, leak));
        remarks.addAll(exhibits.remarks());
      }
    } catch (UnusableFile e) {
      bundle.add(new Check("rerun", Check.Outcome.UNKNOWN, String.valueOf(e.getMessage())));
      return stopped(bundle.checks());
    } catch (Stop stop) {
      return stopped(bundle.checks());
    }
    List<Address> accused =
        claim.accusations().stream().map(Claim.Accusation::consumer).distinct().toList();
    return new Result(
        Verdict.VERIFIED,
        "the leak carries the mark of the copy delivered to %s. However many of this log's consumers the provider scored, the chance of accusing an innocent one is at most %s%s%s"
            .formatted(
                accused.stream().map(Address::toString).collect(Collectors.joining(" and to ")),
                EvidenceReport.odds(met),
                anchorsChecked ? "" : "; the anchors were not checked",
                remarks.isEmpty()
                    ? ""
                    : remarks.stream().distinct().collect(Collectors.joining(" ", ". ", ""))),
        accused,
        bundle.checks());
  }

  private static Result stopped(List<Check> checks) {
    Check last = checks.get(checks.size() - 1);
    return new Result(
        last.outcome() == Check.Outcome.FAILED ? Verdict.WRONG : Verdict.COULD_NOT_CHECK,
        last.detail(),
        List.of(),
        checks);
  }

  /** Returns the bound that the score meets: the claimed one, or else the verifier's. */
  private double score(Claim.Accusation accusation, Exhibits exhibits, Leak leak)
      throws IOException, Stop {
    double share = Rerun.share(claim.candidates(), accusation.deliveries());
    double met = Math.min(bound, claim.bound());
    Rerun rerun = rerun(accusation, exhibits, leak, met * share);
    String found = Rerun.text(rerun.score());
    bundle.require(
        "score",
        Math.abs(rerun.score() - accusation.score())
            <= SCORE_TOLERANCE * Math.max(1, Math.abs(accusation.score())),
        "the leak scores " + found + " for " + accusation.consumer() + ", as claimed",
        "the leak's score for %s is wrong: expected %s, found %s"
            .formatted(accusation.consumer(), Rerun.text(accusation.score()), found));
    boolean onProvidersWord = rerun.meets(claim.bound() / claim.candidates());
    if (!rerun.accuses() && onProvidersWord && bound > met) {
      met = bound;
      rerun = rerun(accusation, exhibits, leak, met * share);
    }
    String needed = Rerun.text(rerun.trace().threshold());
    if (!rerun.accuses() && (claim.bound() > bound || onProvidersWord)) {
      String cause =
          claim.bound() > bound
              ? "the provider traced at a bound of "
                  + claim.bound()
                  + ", which --bound would accept"
              : "it would do only if the provider scored no more keys than the "
                  + claim.candidates()
                  + " that it claims, which nothing signed shows; --bound accepts a higher chance";
      throw bundle.stop(
          new Check(
              "threshold",
              Check.Outcome.UNKNOWN,
              "a score of %s is below the %s that your bound needs; %s"
                  .formatted(found, needed, cause)));
    }
    bundle.require(
        "threshold",
        rerun.accuses(),
        "a score of " + needed + " accuses",
        "the score accuses nobody: expected at least " + needed + ", found " + found);
    return met;
  }

  private static Rerun rerun(
      Claim.Accusation accusation, Exhibits exhibits, Leak leak, double bound) throws IOException {
    return Rerun.of(exhibits.fingerprint(), exhibits.masters(), accusation.key(), leak, bound);
  }
}
