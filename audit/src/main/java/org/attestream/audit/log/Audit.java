package org.attestream.audit.log;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.attestream.audit.Check;
import org.attestream.audit.Verdict;
import org.attestream.audit.source.LogSource;
import org.attestream.audit.source.Progress;
import org.attestream.audit.state.AuditState;
import org.attestream.record.Checkpoint;
import org.attestream.record.Entry;
import org.attestream.record.Malformed;
import org.attestream.record.TreeHead;
import org.attestream.record.Trust;
import org.jspecify.annotations.Nullable;

/**
 * An audit of one log. It believes only the trust file and the endpoints.
 *
 * <pre>{@code
 * AuditReport report = Audit.of(trust).onChain(List.of(rpc)).run(new ExportFolder(folder));
 * }</pre>
 */
public final class Audit {
  /** Allows for a provider's clock that runs ahead, and for chains whose blocks are dated early. */
  public static final Duration DEFAULT_TOLERANCE = Duration.ofMinutes(5);

  private final Trust trust;
  private List<URI> endpoints = List.of();
  private Duration tolerance = DEFAULT_TOLERANCE;
  private @Nullable Path stateFolder;
  private @Nullable Path receiptFolder;
  private Path proofFolder = Path.of("");
  private Progress progress = Progress.NONE;
  private Clock clock = Clock.systemUTC();
  private boolean checksTimes;
  private @Nullable Duration anchorAge;
  private Consumer<Entry> reader = entry -> {};

  private Audit(Trust trust) {
    this.trust = trust;
  }

  public static Audit of(Trust trust) {
    return new Audit(trust);
  }

  /** Checks the anchors, through an endpoint for each chain. */
  public Audit onChain(List<URI> endpoints) {
    this.endpoints = List.copyOf(endpoints);
    return this;
  }

  /** How much later than its anchor's block, or than the clock, an entry may be dated. */
  public Audit tolerating(Duration tolerance) {
    this.tolerance = tolerance;
    return this;
  }

  /** Continues from the state in the folder, and saves it there if the entries pass. */
  public Audit keepingState(@Nullable Path folder) {
    this.stateFolder = folder;
    return this;
  }

  /** Also checks the receipts in a folder, and writes a proof for each that the log contradicts. */
  public Audit withReceipts(@Nullable Path folder, Path proofs) {
    this.receiptFolder = folder;
    this.proofFolder = proofs;
    return this;
  }

  public Audit reporting(Progress progress) {
    this.progress = progress;
    return this;
  }

  /**
   * Gives the reader each entry that this run finds in order. Believe them only if the verdict is
   * "verified".
   */
  public Audit passing(Consumer<Entry> reader) {
    this.reader = reader;
    return this;
  }

  /**
   * Also holds the entries' times to the {@linkplain #at clock}. An entry from the future gives
   * "could not check", since the clock may be the wrong one, and leaves the saved state as it was.
   */
  public Audit checkingTimes() {
    this.checksTimes = true;
    return this;
  }

  /** Requires an anchor over every entry that is older than this. Needs {@link #onChain}. */
  public Audit anchoredWithin(@Nullable Duration age) {
    if (age != null && age.isNegative()) {
      throw new Malformed("the age by which an entry must be anchored cannot be negative");
    }
    this.anchorAge = age;
    return this;
  }

  /** The auditor's clock, by which an endpoint is judged to lag, and entries' times are checked. */
  public Audit at(Clock clock) {
    this.clock = clock;
    return this;
  }

  /** Throws an {@link IOException} if the log or the state cannot be read, which proves nothing. */
  public AuditReport run(LogSource source) throws IOException {
    if (anchorAge != null && endpoints.isEmpty()) {
      throw new Malformed("anchors cannot be required without an endpoint; call onChain too");
    }
    Instant started = clock.instant();
    try (AuditState state = AuditState.open(stateFolder, trust)) {
      // All that the log must cover is gathered before its checkpoint, since it grows meanwhile.
      ChainView chain =
          endpoints.isEmpty()
              ? null
              : new ChainView(trust, endpoints, state.settled(), source.claimedAnchor(), clock);
      ReceiptAudit receipts = receiptFolder == null ? null : new ReceiptAudit(trust, receiptFolder);
      Checkpoint checkpoint;
      try {
        checkpoint = Checkpoint.parse(source.checkpoint());
      } catch (Malformed e) {
        return stopped(null, Finding.unknown("checkpoint", e.getMessage()));
      }
      TreeHead head = checkpoint.head();
      if (!checkpoint.signedBy(trust.logKey())) {
        return stopped(
            null,
            Finding.wrong(
                "checkpoint-signature",
                null,
                "the checkpoint is not the trusted log's",
                "a signature by " + trust.logKey(),
                "none that holds, on a checkpoint of " + Malformed.quote(checkpoint.origin())));
      }
      if (head.size() < Math.max(1, state.seen().size())) {
        return stopped(
            head,
            Finding.wrong(
                "truncation",
                head.size(),
                state.seen().size() == 0
                    ? "the log has no genesis"
                    : "the log no longer extends what the last audit saw"
                        + (source.live() ? "" : ", or this export is older"),
                "at least " + Math.max(1, state.seen().size()) + " entries",
                head.size()));
      }
      return check(source, checkpoint, state, chain, receipts, started);
    }
  }

  private static AuditReport stopped(@Nullable TreeHead head, Finding finding) {
    return new AuditReport(head, 0, 0, null, null, List.of(finding));
  }

  private AuditReport check(
      LogSource source,
      Checkpoint checkpoint,
      AuditState state,
      @Nullable ChainView chain,
      @Nullable ReceiptAudit receipts,
      Instant started)
      throws IOException {
    TreeHead head = checkpoint.head();
    Instant now = clock.instant();
    EntryPass pass = new EntryPass(trust, state, reader);
    List<Finding> findings = new ArrayList<>(pass.run(source, head.size(), progress));
    boolean replayed =
        findings.stream().noneMatch(finding -> finding.outcome() == Check.Outcome.FAILED);
    TreeHead computed = state.tree().head(state.tree().size());
    boolean whole = computed.equals(head);
    if (replayed && !whole) {
      findings.add(
          state.seen().size() == head.size()
              ? Finding.wrong(
                  "fork", null, "the log is not the one that the last audit saw", computed, head)
              : Finding.wrong(
                  "checkpoint-root",
                  null,
                  "the entries do not add up to the signed checkpoint",
                  head,
                  computed));
    }
    Optional<Finding> postdated =
        checksTimes && replayed ? ClockAudit.postdated(state, now, tolerance) : Optional.empty();
    postdated.ifPresent(findings::add);
    AnchorAudit anchors = null;
    if (chain != null && computed.size() == head.size()) {
      long dated = replayed ? state.applied() : 0;
      anchors = new AnchorAudit(trust, state, chain.anchors(), tolerance, source.live(), dated);
      findings.addAll(anchors.findings());
      List<Finding> unread = chain.findings(state.target());
      findings.addAll(unread);
      if (anchorAge != null && replayed) {
        // An entry that was not understood may have moved the anchors elsewhere.
        boolean allRead =
            dated == head.size()
                && unread.stream().allMatch(finding -> finding.outcome() == Check.Outcome.SKIPPED);
        Optional<Instant> chainTime =
            state.target().filter(target -> allRead).flatMap(chain::readUntil);
        ClockAudit.overdue(state, anchors.coverage(), anchorAge, started, chainTime)
            .ifPresent(findings::add);
      }
    }
    AuditReport.Receipts held = null;
    if (receipts != null && whole) {
      held = receipts.run(state.tree(), checkpoint, source.live(), proofFolder);
      findings.addAll(receipts.findings());
    }
    AuditReport report =
        new AuditReport(
            head,
            (replayed ? state.applied() : computed.size()) - state.seen().size(),
            pass.signatures(),
            anchors == null ? null : anchors.coverage(),
            held,
            findings);
    // A log that is proven wrong must not become what later audits hold the server to. Nor must an
    // entry
    // from the future. The state ends before an unknown entry, as the replay does.
    if (report.verdict() != Verdict.WRONG && postdated.isEmpty()) {
      state.commit(anchors == null ? state.settled() : anchors.settled());
    }
    return report;
  }
}
