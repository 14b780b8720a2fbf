package org.attestream.audit;

import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.attestream.audit.internal.ClockCheck;
import org.attestream.merkle.BadProof;
import org.attestream.record.Address;
import org.attestream.record.Checkpoint;
import org.attestream.record.Delivery;
import org.attestream.record.Domain;
import org.attestream.record.Endorsement;
import org.attestream.record.Entry;
import org.attestream.record.Genesis;
import org.attestream.record.Hash;
import org.attestream.record.InclusionProof;
import org.attestream.record.Json;
import org.attestream.record.Malformed;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.TreeHead;
import org.attestream.record.Trust;
import org.attestream.record.UnknownEntry;
import org.attestream.record.UnknownReceipt;
import org.jspecify.annotations.Nullable;

/** Verifies receipts of one log. Thread-safe. */
public final class ReceiptVerifier {
  private static final Pattern GARBLED_DASH = Pattern.compile("=\n\n[?[^\\p{ASCII}\u2014]]");

  private final Trust trust;
  private final Domain domain;
  private final @Nullable Clock clock;
  private final Duration tolerance;

  /** A verifier that reads no clock. */
  public ReceiptVerifier(Trust trust) {
    this(trust, null, Duration.ZERO);
  }

  private ReceiptVerifier(Trust trust, @Nullable Clock clock, Duration tolerance) {
    this.clock = clock;
    this.tolerance = tolerance;
    this.trust = trust;
    this.domain = new Domain(trust.logKey());
  }

  /**
   * A verifier that also makes the check {@code time}. An entry dated more than the tolerance after
   * the clock gives "could not check", since the clock may be the wrong one.
   */
  public ReceiptVerifier checkingTimes(Clock clock, Duration tolerance) {
    return new ReceiptVerifier(trust, clock, tolerance);
  }

  /** Checks all that needs neither the payload nor a chain. */
  public Verification verify(Receipt receipt) {
    return verify(receipt, null, null);
  }

  /**
   * Verifies a receipt as it was saved. One with malformed values is wrong. One of an unknown kind
   * or version is "could not check" at best.
   *
   * @throws Malformed if the bytes are no receipt at all
   */
  public Verification verify(byte[] saved, @Nullable Hash payload, @Nullable URI rpc) {
    Receipt receipt;
    try {
      receipt = Receipt.parse(saved);
    } catch (Malformed e) {
      Optional<UnknownReceipt> unknown = UnknownReceipt.parse(saved);
      if (unknown.isPresent()) {
        return verifyEnvelope(unknown.get(), payload, rpc);
      }
      if (!Json.keys(saved).containsAll(List.of("entry", "proof"))) {
        throw new Malformed("expected a JSON object with the fields \"entry\" and \"proof\"");
      }
      if (isGarbled(saved)) {
        throw new Malformed(
            "its text was garbled by a change of encoding, as when a Windows shell redirects"
                + " output; get the receipt again and save it as UTF-8");
      }
      return new Verification(null, List.of(Check.failed("form", String.valueOf(e.getMessage()))));
    }
    return verify(receipt, payload, rpc);
  }

  /**
   * Verifies a receipt.
   *
   * @param payload the SHA-256 of a file that the record should be about
   * @param rpc the verifier's own endpoint for the anchor's chain
   */
  public Verification verify(Receipt receipt, @Nullable Hash payload, @Nullable URI rpc) {
    Entry entry = receipt.entry();
    List<Check> checks = new ArrayList<>();
    checks.add(Check.passed("form", "the receipt is well-formed"));
    entry.endorsements(domain, trust.provider()).forEach(signed -> checks.add(signature(signed)));
    if (entry.body() instanceof Genesis || entry.id().value() == 0) {
      checks.add(genesis(entry));
    }
    if (entry.body() instanceof Delivery delivery) {
      Address named = delivery.statement().provider();
      checks.add(Check.equal("provider", "the consent's provider", trust.provider(), named));
    }
    checks.addAll(logged(entry.id(), entry.time(), entry.leafHash(), receipt.proof()));
    if (payload != null) {
      checks.add(payload(entry, payload));
    }
    checks.addAll(anchor(receipt.anchor(), receipt.proof().checkpoint().head(), rpc));
    return new Verification(receipt, checks);
  }

  /** Makes the checks that hold for every kind and version. */
  public Verification verifyEnvelope(
      UnknownReceipt receipt, @Nullable Hash payload, @Nullable URI rpc) {
    UnknownEntry entry = receipt.entry();
    List<Check> checks = new ArrayList<>();
    checks.add(Check.passed("form", "the receipt's envelope is well-formed"));
    checks.add(Check.unknown(Check.VERSION, entry.explanation()));
    checks.add(signature(entry.endorsement(domain, trust.provider())));
    if (entry.id().value() == 0 && !entry.prev().equals(Hash.ZERO)) {
      checks.add(Check.failed("genesis", "entry 0 must follow nothing"));
    }
    checks.addAll(logged(entry.id(), entry.time(), entry.leafHash(), receipt.proof()));
    if (payload != null) {
      checks.add(Check.unknown("payload", "it is not known which file the record is about"));
    }
    checks.addAll(anchor(receipt.anchor(), receipt.proof().checkpoint().head(), rpc));
    return new Verification(null, checks);
  }

  private List<Check> logged(RecordId id, long time, Hash leaf, InclusionProof proof) {
    List<Check> checks = new ArrayList<>();
    checks.add(Check.equal("index", "the proof's index", id.value(), proof.index()));
    checks.add(inclusion(leaf, proof));
    checks.add(
        Check.equal("origin", "the checkpoint's log", trust.origin(), proof.checkpoint().origin()));
    checks.add(checkpoint(proof.checkpoint()));
    if (clock != null) {
      ClockCheck check = new ClockCheck(clock.instant(), tolerance);
      checks.add(
          check.isAhead(time)
              ? Check.unknown(ClockCheck.NAME, check.explain(time))
              : Check.passed(
                  ClockCheck.NAME,
                  "the entry is dated "
                      + Instant.ofEpochMilli(time)
                      + ", which your clock allows"));
    }
    return checks;
  }

  /**
   * Every proof holds a dash outside ASCII, which shows whether the file went through a code page.
   */
  private static boolean isGarbled(byte[] saved) {
    try {
      return GARBLED_DASH.matcher(Json.parse(saved).path("proof").asText()).find();
    } catch (Malformed e) {
      return false;
    }
  }

  private static Check signature(Endorsement signed) {
    String name = signed.role() + "-signature";
    return signed
        .problem()
        .map(problem -> Check.failed(name, problem))
        .orElseGet(() -> Check.passed(name, "signed by " + signed.signer()));
  }

  private Check genesis(Entry entry) {
    boolean agrees =
        entry.id().value() == 0
            && entry.prev().equals(Hash.ZERO)
            && entry.body().equals(new Genesis(trust.logKey(), trust.provider()));
    return agrees
        ? Check.passed("genesis", "the log starts with the trusted log key and provider")
        : Check.failed(
            "genesis",
            "the genesis entry must be entry 0, follow nothing, and name log key %s and provider %s"
                .formatted(trust.logKey(), trust.provider()));
  }

  private static Check inclusion(Hash leaf, InclusionProof proof) {
    try {
      proof.check(leaf);
      return Check.passed("inclusion", "the entry is under " + proof.checkpoint().head());
    } catch (BadProof e) {
      return Check.failed("inclusion", "the entry is not in the proof's tree: " + e.getMessage());
    }
  }

  private Check checkpoint(Checkpoint checkpoint) {
    return checkpoint.signedBy(trust.logKey())
        ? Check.passed("checkpoint-signature", "signed by the trusted log key")
        : Check.failed(
            "checkpoint-signature", "the checkpoint is not signed by log key " + trust.logKey());
  }

  private static Check payload(Entry entry, Hash found) {
    return entry
        .body()
        .payload()
        .map(expected -> Check.equal("payload", "the file's SHA-256", expected, found))
        .orElseGet(
            () ->
                Check.unknown(
                    "payload", "a " + entry.body().kind() + " record is not about a file"));
  }

  private List<Check> anchor(Receipt.@Nullable AnchorLink link, TreeHead head, @Nullable URI rpc) {
    Check skipped =
        new Check(
            Verification.ANCHOR,
            Check.Outcome.SKIPPED,
            "the anchor was not checked, as no RPC endpoint was given");
    if (link == null) {
      return List.of(
          rpc == null
              ? skipped
              : Check.unknown(
                  Verification.ANCHOR,
                  "the receipt is not anchored yet; get it again after the next anchor"));
    }
    if (!trust.anchors().contains(link.target())) {
      return List.of(
          Check.failed(
              "anchor-target",
              "the receipt points to %s, which is not in the trust file; if the provider added it, get its new trust file"
                  .formatted(link.target())));
    }
    List<Check> checks = new ArrayList<>();
    checks.add(Check.passed("anchor-target", "the trust file names " + link.target()));
    checks.addAll(rpc == null ? List.of(skipped) : AnchorChecks.run(rpc, link, head));
    return checks;
  }
}
