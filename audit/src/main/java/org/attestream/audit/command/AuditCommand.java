package org.attestream.audit.command;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.attestream.audit.log.Audit;
import org.attestream.audit.log.AuditReport;
import org.attestream.audit.source.ExportFolder;
import org.attestream.internal.terminal.DurationText;
import org.attestream.internal.terminal.TrustFile;
import org.attestream.internal.terminal.WebAddress;
import org.attestream.record.Trust;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Audits a server's log or an export. */
@Command(
    name = "audit",
    description = "Check a whole log: signatures, rules, the gate and every anchor.",
    footer = {
      "%nExit 0: verified. 1: proven wrong. 2: could not check.",
      "%nExamples:",
      "  attestream audit --export log --trust trust.json --rpc URL",
      "  attestream audit --token auditor.token --trust trust.json --rpc URL \\",
      "      --state audit-state"
    })
public final class AuditCommand extends Subcommand {
  @Option(
      names = "--export",
      paramLabel = "DIR",
      description = "Audit this export instead of a server.")
  private @Nullable Path export;

  @Mixin private TrustFile trust;

  @Option(
      names = "--rpc",
      paramLabel = "URL",
      description =
          "Your own endpoint, once for each chain (ATTESTREAM_RPC). Without it the anchors are not"
              + " checked.")
  private List<String> endpoints = new ArrayList<>();

  @Option(
      names = "--state",
      paramLabel = "DIR",
      description =
          "Go on from the last audit that used this folder, and fail unless the log extends what it"
              + " saw.")
  private @Nullable Path state;

  @Option(
      names = "--receipts",
      paramLabel = "DIR",
      description = "Also check the receipts in this folder against the log.")
  private @Nullable Path receipts;

  @Option(
      names = "--proofs",
      paramLabel = "DIR",
      description = "Where to write proofs of misbehaviour. Default: ${DEFAULT-VALUE}.")
  private Path proofs = Path.of("misbehaviour");

  @Option(
      names = "--anchored-within",
      paramLabel = "DURATION",
      description = "Require an anchor over every entry older than this, such as 2h. Needs --rpc.")
  private @Nullable String anchorAge;

  @Mixin private ToleranceOption tolerance;

  @Mixin private ServerOptions server;

  @Override
  protected int run(Terminal terminal) throws IOException {
    Trust trusted = trust.read();
    if (anchorAge != null && endpoints.isEmpty()) {
      throw Failure.usage(
          "--anchored-within needs --rpc, since only the chain shows what is anchored");
    }
    AuditReport report =
        Audit.of(trusted)
            .onChain(endpoints.stream().map(url -> WebAddress.parse(url, "--rpc")).toList())
            .tolerating(tolerance.get())
            .checkingTimes()
            .anchoredWithin(anchorAge == null ? null : DurationText.parse(anchorAge))
            .keepingState(state)
            .withReceipts(receipts, proofs)
            .reporting(new ProgressNotes(terminal, "Checked"))
            .run(export == null ? server.connect() : new ExportFolder(export));
    if (terminal.wantsJson()) {
      terminal.json(report.toJson());
    } else {
      print(report, terminal);
    }
    return Exit.of(report.verdict());
  }

  private static void print(AuditReport report, Terminal terminal) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "entries",
            "%s (%s read in this run, with %s signatures)"
                .formatted(report.size(), report.read(), report.signatures())));
    AuditReport.Coverage chain = report.coverage();
    if (chain != null) {
      rows.add(
          List.of(
              "anchored",
              "%s, of which %s are final (%s anchors read in this run)"
                  .formatted(chain.anchored(), chain.finalized(), chain.anchors())));
      rows.add(
          List.of("only signed", String.valueOf(Math.max(0, report.size() - chain.anchored()))));
      rows.add(
          List.of(
              "beyond these",
              report.beyond() == 0
                  ? "the chain knows of no more entries"
                  : "the chain knows of " + report.beyond() + " more entries"));
      Duration wait = chain.longestWait();
      rows.add(
          List.of(
              "longest wait",
              chain.anchored() == 0
                  ? "no entry is anchored yet"
                  : "%s h %s min %s s from an entry to its anchor"
                      .formatted(wait.toHours(), wait.toMinutesPart(), wait.toSecondsPart())));
      rows.add(
          List.of(
              "tolerance",
              "an entry may be dated up to "
                  + chain.tolerance().toSeconds()
                  + " s after its anchor's block"));
    }
    AuditReport.Receipts receipts = report.receipts();
    if (receipts != null) {
      rows.add(
          List.of(
              "receipts",
              "%s agree with the log, %s are contradicted; %s other files were passed over"
                  .formatted(
                      receipts.confirmed(), receipts.proofs().size(), receipts.otherFiles())));
    }
    report
        .findings()
        .forEach(finding -> rows.add(List.of(finding.outcome().toString(), finding.toString())));
    terminal.table(rows);
    terminal.verdict(report.verdict().toString(), report.reason());
  }
}
