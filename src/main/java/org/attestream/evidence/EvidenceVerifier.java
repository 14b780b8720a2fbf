package org.attestream.evidence;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.attestream.audit.Check;
import org.attestream.audit.ReceiptVerifier;
import org.attestream.audit.Verdict;
import org.attestream.audit.Verification;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.Mark;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.Trace;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.internal.io.SmallFile;
import org.attestream.merkle.Merkle;
import org.attestream.record.Address;
import org.attestream.record.Body;
import org.attestream.record.Delivery;
import org.attestream.record.Feed;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Malformed;
import org.attestream.record.Preparation;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.StreamKey;
import org.attestream.record.Trust;
import org.jspecify.annotations.Nullable;

/** Reruns a bundle's finding from its files and a trust file alone. Not thread-safe. */
public final class EvidenceVerifier {
  /** An image decoder on another platform may round differently, and move a score a little. */
  private static final double SCORE_TOLERANCE = 0.02;

  /**
   * A copy that cannot be made again bit for bit must fit the key far beyond any search for a lucky
   * one.
   */
  private static final double COPY_BOUND = 1e-40;

  /** The checks made, and the consumers that they confirm as accused: none unless all passed. */
  public record Result(Verdict verdict, String reason, List<Address> accused, List<Check> checks) {}

  /** Ends the checks at the first that does not pass, since later ones rest on it. */
  private static final class Stop extends Exception {
    private static final long serialVersionUID = 1L;
  }

  private final Path folder;
  private final ReceiptVerifier receipts;
  private final @Nullable URI rpc;
  private final double bound;
  private final List<Check> checks = new ArrayList<>();

  private EvidenceVerifier(Path folder, Trust trust, @Nullable URI rpc, double bound) {
    this.folder = folder;
    this.receipts = new ReceiptVerifier(trust);
    this.rpc = rpc;
    this.bound = Trace.checkBound(bound);
  }

  /** {@code bound} is the verifier's own standard; a bundle cannot lower it. */
  public static Result verify(Path folder, Trust trust, @Nullable URI rpc, double bound)
      throws IOException {
    if (!Files.isRegularFile(folder.resolve(Layout.CLAIM))) {
      throw new Malformed(
          folder + " has no " + Layout.CLAIM + "; name the folder that 'trace --evidence' wrote");
    }
    return new EvidenceVerifier(folder, trust, rpc, bound)
        .run(Claim.parse(SmallFile.bytes(folder.resolve(Layout.CLAIM))));
  }

  private Result run(Claim claim) throws IOException {
    try {
      Feed feed = record(claim.feed(), Feed.class);
      Fingerprint fingerprint = Mark.parse(feed.mark()).fingerprint();
      Leak leak =
          new Leak(
              claim.leakName(),
              file("leak", Layout.leak(claim.leakName()), claim.leakHash(), "claimed"));
      for (Claim.Accusation accusation : claim.accusations()) {
        List<Master> masters = new ArrayList<>();
        for (RecordId delivery : accusation.deliveries()) {
          masters.add(exhibit(feed.name(), fingerprint, accusation, delivery));
        }
        score(
            claim,
            accusation,
            Rerun.of(
                fingerprint,
                masters,
                accusation.key(),
                leak,
                Math.min(bound, claim.bound()) / claim.candidates()));
      }
    } catch (UnusableFile e) {
      checks.add(new Check("rerun", Check.Outcome.UNKNOWN, String.valueOf(e.getMessage())));
      return stopped();
    } catch (Stop stop) {
      return stopped();
    }
    List<Address> accused =
        claim.accusations().stream().map(Claim.Accusation::consumer).distinct().toList();
    return new Result(
        Verdict.VERIFIED,
        "the leak carries the mark of the copy delivered to %s. Among the %s consumers that the provider says it scored, the chance of accusing an innocent one is at most %s%s"
            .formatted(
                accused.stream().map(Address::toString).collect(Collectors.joining(" and to ")),
                claim.candidates(),
                EvidenceReport.odds(Math.min(bound, claim.bound())),
                rpc == null ? "; the anchors were not checked" : ""),
        accused,
        List.copyOf(checks));
  }

  private Result stopped() {
    Check last = checks.get(checks.size() - 1);
    return new Result(
        last.outcome() == Check.Outcome.FAILED ? Verdict.WRONG : Verdict.COULD_NOT_CHECK,
        last.detail(),
        List.of(),
        List.copyOf(checks));
  }

  private Master exhibit(
      FeedName feed, Fingerprint fingerprint, Claim.Accusation accusation, RecordId id)
      throws IOException, Stop {
    Delivery delivery = record(id, Delivery.class);
    StreamKey stream = new StreamKey(feed, accusation.consumer());
    require(
        "delivery",
        delivery.stream().equals(stream),
        "delivery " + id + " is on " + stream,
        "delivery %s is on the wrong stream: expected %s, found %s"
            .formatted(id, stream, delivery.stream()));
    RecordId prepared = delivery.statement().preparation();
    Preparation dataset = record(prepared, Preparation.class);
    Path file =
        file("master", Layout.master(prepared, dataset.name()), dataset.payloadHash(), "signed");
    Master master = new Master(prepared.value(), dataset.name(), dataset.payloadHash(), () -> file);
    Path copy =
        file("copy", Layout.copy(id, dataset.name()), delivery.statement().payloadHash(), "signed");

    MessageDigest remade = Merkle.sha256();
    fingerprint.writeCopy(
        master, accusation.key(), new DigestOutputStream(OutputStream.nullOutputStream(), remade));
    boolean exact = new Hash(remade.digest()).equals(delivery.statement().payloadHash());
    require(
        "key",
        exact
            || Rerun.of(
                    fingerprint,
                    List.of(master),
                    accusation.key(),
                    new Leak(dataset.name(), copy),
                    COPY_BOUND)
                .accuses(),
        exact
            ? "the key makes the copy of delivery " + id + " from its master, byte for byte"
            : "the copy of delivery " + id + " carries the key's mark",
        "the copy of delivery " + id + " does not carry the mark of the claimed key");
    return master;
  }

  private void score(Claim claim, Claim.Accusation accusation, Rerun rerun) throws Stop {
    String found = Rerun.text(rerun.score());
    require(
        "score",
        Math.abs(rerun.score() - accusation.score())
            <= SCORE_TOLERANCE * Math.max(1, Math.abs(accusation.score())),
        "the leak scores " + found + " for " + accusation.consumer() + ", as claimed",
        "the leak's score for %s is wrong: expected %s, found %s"
            .formatted(accusation.consumer(), Rerun.text(accusation.score()), found));
    String needed = Rerun.text(rerun.trace().threshold());
    if (!rerun.accuses() && claim.bound() > bound) {
      stopAt(
          new Check(
              "threshold",
              Check.Outcome.UNKNOWN,
              "a score of %s is below the %s that your bound needs; the provider traced at a bound of %s, which --bound would accept"
                  .formatted(found, needed, claim.bound())));
    }
    require(
        "threshold",
        rerun.accuses(),
        "a score of " + needed + " accuses",
        "the score accuses nobody: expected at least " + needed + ", found " + found);
  }

  private <T extends Body> T record(RecordId id, Class<T> kind) throws IOException, Stop {
    String name = Layout.receipt(id);
    Verification result = receipts.verify(SmallFile.bytes(folder.resolve(name)), null, rpc);
    Receipt receipt = result.receipt();
    if (result.verdict() != Verdict.VERIFIED) {
      stopAt(
          new Check(
              "receipt",
              result.verdict() == Verdict.WRONG ? Check.Outcome.FAILED : Check.Outcome.UNKNOWN,
              name + ": " + result.reason()));
    }
    Body body = requireNonNull(receipt).entry().body();
    require(
        "receipt",
        receipt.id().equals(id) && kind.isInstance(body),
        name + ": " + result.reason(),
        "%s is the wrong receipt: expected %s %s, found %s %s"
            .formatted(
                name,
                kind.getSimpleName().toLowerCase(Locale.ROOT),
                id,
                body.kind(),
                receipt.id()));
    return kind.cast(body);
  }

  private Path file(String check, String name, Hash expected, String source)
      throws IOException, Stop {
    Path file = folder.resolve(name);
    Hash found = SmallFile.sha256(file);
    require(
        check,
        found.equals(expected),
        name + " has the " + source + " hash",
        "%s does not have the %s hash: expected %s, found %s"
            .formatted(name, source, expected, found));
    return file;
  }

  private void require(String name, boolean holds, String shown, String otherwise) throws Stop {
    if (!holds) {
      stopAt(new Check(name, Check.Outcome.FAILED, otherwise));
    }
    checks.add(new Check(name, Check.Outcome.PASSED, shown));
  }

  private void stopAt(Check check) throws Stop {
    checks.add(check);
    throw new Stop();
  }
}
