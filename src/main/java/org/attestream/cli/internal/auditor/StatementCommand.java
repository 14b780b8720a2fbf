package org.attestream.cli.internal.auditor;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.attestream.api.ApiJson;
import org.attestream.api.BillingPeriod;
import org.attestream.api.BillingStatement;
import org.attestream.audit.Check;
import org.attestream.audit.Verdict;
import org.attestream.audit.command.Exit;
import org.attestream.audit.log.Audit;
import org.attestream.audit.log.AuditReport;
import org.attestream.audit.source.ExportFolder;
import org.attestream.billing.Charges;
import org.attestream.billing.StatementCsv;
import org.attestream.cli.internal.shared.Access;
import org.attestream.cli.internal.shared.Results;
import org.attestream.cli.internal.shared.Wording;
import org.attestream.internal.terminal.Failure;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.Address;
import org.attestream.rules.Succession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "statement",
    description = "Show what consumers owe for a period.",
    footer = {
      "%nExamples:",
      "  attestream statement --month 2026-11 --csv > november.csv",
      "  attestream statement --key my.key --from 2026-11-01",
      "  attestream statement --export log --trust trust.json --month 2026-11"
    })
public final class StatementCommand extends Subcommand {
  @Parameters(
      paramLabel = "ADDRESS",
      arity = "0..1",
      description = "Only this consumer. A consumer gets its own.")
  private @Nullable Address consumer;

  @Option(names = "--month", paramLabel = "YYYY-MM", description = "A calendar month, in UTC.")
  private @Nullable String month;

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description =
          "The period's start: a date (UTC), or a time with its offset. Default: the log's start.")
  private @Nullable String from;

  @Option(
      names = "--to",
      paramLabel = "TIME",
      description = "The first moment after the period. Default: the log's end.")
  private @Nullable String to;

  @Option(names = "--csv", description = "Print CSV, one row for each charge or credit.")
  private boolean csv;

  @Option(
      names = "--export",
      paramLabel = "DIR",
      description = "Audit this export and compute from it, with no server. Needs --trust.")
  private @Nullable Path export;

  @Mixin private Access access;

  @Override
  protected int run(Terminal terminal) throws IOException {
    if (csv && terminal.wantsJson()) {
      throw Failure.usage("give --csv or --json, not both");
    }
    if (month != null && (from != null || to != null)) {
      throw Failure.usage("give --month, or --from and --to, not both");
    }
    BillingPeriod period =
        month != null
            ? BillingPeriod.month(month)
            : new BillingPeriod(
                from == null ? null : BillingPeriod.time(from),
                to == null ? null : BillingPeriod.time(to));
    List<BillingStatement> statements =
        export == null
            ? Results.all(access.reader().statements(consumer, period))
            : computed(new ExportFolder(export), period, terminal);
    if (terminal.wantsJson()) {
      Results.json(terminal, statements.stream().map(StatementCommand::json).toList());
    } else if (csv) {
      List<String> rows =
          statements.stream().flatMap(statement -> StatementCsv.rows(statement).stream()).toList();
      terminal.line(StatementCsv.HEADER);
      rows.forEach(terminal::line);
      // Only the rows that a new key signed have a note, and there may be none.
      statements.forEach(statement -> caveats(statement).forEach(terminal::note));
    } else if (statements.isEmpty()) {
      terminal.line("No charges " + words(period.from(), period.to()) + ".");
    } else {
      statements.forEach(statement -> print(statement, terminal));
    }
    return Exit.DONE;
  }

  private List<BillingStatement> computed(
      ExportFolder folder, BillingPeriod period, Terminal terminal) throws IOException {
    Charges charges = new Charges(period, consumer);
    AtomicLong last = new AtomicLong();
    AuditReport report =
        Audit.of(access.givenTrust())
            .passing(
                entry -> {
                  charges.add(entry);
                  last.set(entry.time());
                })
            .run(folder);
    if (report.verdict() == Verdict.COULD_NOT_CHECK
        && report.findings().get(0).rule().equals(Check.VERSION)) {
      throw new Failure(
          Exit.UNDECIDED,
          Check.VERSION,
          "the export could not be checked, so it gives no statement: "
              + report.findings().get(0).problem());
    }
    if (report.verdict() != Verdict.VERIFIED) {
      throw new Failure(
          Exit.of(report.verdict()),
          "untrustworthy",
          "the export does not pass its audit, so it gives no statement: " + report.reason());
    }
    Long end = period.to();
    if (end == null || last.get() < end) {
      terminal.note(
          "The export's last entry is of "
              + Wording.time(last.get())
              + "; later charges are not in it.");
    }
    return charges.statements();
  }

  private static List<String> caveats(BillingStatement statement) {
    return statement.moves().stream()
        .filter(move -> !move.cosigned())
        .map(Succession::caveat)
        .toList();
  }

  /** The API's form, with the caveat in each move that the old key did not sign. */
  private static JsonNode json(BillingStatement statement) {
    JsonNode json = ApiJson.MAPPER.valueToTree(statement);
    for (int i = 0; i < statement.moves().size(); i++) {
      Succession move = statement.moves().get(i);
      if (!move.cosigned()) {
        ((ObjectNode) json.path("moves").path(i)).put("caveat", move.caveat());
      }
    }
    return json;
  }

  private static String words(@Nullable Long from, @Nullable Long to) {
    return "from "
        + (from == null ? "the start of the log" : Wording.time(from))
        + " until "
        + (to == null ? "its end" : Wording.time(to));
  }

  private static void print(BillingStatement statement, Terminal terminal) {
    terminal.line(
        "Statement of " + statement.consumer() + ", " + words(statement.from(), statement.to()));
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        statement.lines().isEmpty()
            ? List.of("No charges.")
            : List.of("RECORD", "TIME", "FEED", "TERMS", "DATASET", "FOR", "AMOUNT"));
    for (BillingStatement.Charge line : statement.lines()) {
      rows.add(
          List.of(
              line.record().toString(),
              Wording.time(line.time()),
              line.feed().value(),
              line.terms().toString(),
              line.dataset() == null ? "-" : line.dataset() + " " + Wording.orDash(line.name()),
              Wording.charge(line),
              line.amount() + " " + line.currency()));
    }
    terminal.table(rows);
    for (BillingStatement.Total total : statement.totals()) {
      boolean rounded =
          new BigDecimal(total.payable()).compareTo(new BigDecimal(total.amount())) != 0;
      terminal.line(
          "Total: "
              + total.payable()
              + " "
              + total.currency()
              + (rounded ? " (rounded from " + total.amount() + ")" : ""));
    }
    for (Succession move : statement.moves()) {
      terminal.line(
          "It covers %s, which moved to %s (record %s)."
              .formatted(move.former(), move.successor(), move.record()));
    }
    caveats(statement).forEach(terminal::line);
    terminal.line("");
  }
}
