package org.attestream.cli.internal.provider;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.attestream.api.BillingPeriod;
import org.attestream.api.BillingStatement;
import org.attestream.api.RecordSummary;
import org.attestream.api.dataset.WithdrawalResult;
import org.attestream.cli.internal.shared.Wording;
import org.attestream.client.ReaderClient;
import org.attestream.client.Refused;
import org.attestream.client.Unreachable;
import org.attestream.client.Withdrawn;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.Address;
import org.attestream.record.Kind;
import org.attestream.record.RecordId;
import org.attestream.record.Withdrawal;

/** Tells the provider what a withdrawal leaves to do, with the command for each thing. */
final class WithdrawalReport {
  private final ReaderClient reader;
  private final Withdrawal withdrawal;
  private final WithdrawalResult result;
  private final Terminal terminal;

  WithdrawalReport(ReaderClient reader, Withdrawn withdrawn, Terminal terminal) {
    this.reader = reader;
    this.withdrawal = (Withdrawal) withdrawn.receipt().entry().body();
    this.result = withdrawn.result();
    this.terminal = terminal;
  }

  void print() {
    if (result.deliveries() == 0) {
      terminal.line("Nobody had received it.");
      return;
    }
    terminal.line(
        Wording.count(result.deliveries(), "consumer")
            + " had received it. No report is owed for it any more.");
    try {
      printDeliveriesAndCharges();
    } catch (Refused | Unreachable e) {
      terminal.note(
          "The dataset is withdrawn, but its deliveries could not be listed (%s). Run this again to see them."
              .formatted(e.getMessage()));
    }
    if (result.uncredited() > 0) {
      terminal.line(
          "To credit every delivery: attestream dataset withdraw %s --credit"
              .formatted(withdrawal.preparation()));
    }
    for (Address consumer : result.suspended()) {
      terminal.line(
          "%s stays suspended for not reporting it. To let it go on: attestream stream reinstate %s %s"
              .formatted(consumer, withdrawal.feed(), consumer));
    }
  }

  private void printDeliveriesAndCharges() {
    RecordId dataset = withdrawal.preparation();
    Long first = null;
    for (RecordSummary record : reader.descendants(dataset)) {
      if (record.kind() == Kind.DELIVERY) {
        first = first == null ? Long.valueOf(record.time()) : first;
        terminal.line(
            "  %s, as delivery %s of %s"
                .formatted(record.holder(), record.id(), Wording.time(record.time())));
      }
    }
    if (!result.credits().isEmpty()) {
      terminal.line("Credits that cancel their charges: " + Wording.ids(result.credits()) + ".");
    }
    List<String> charged = new ArrayList<>();
    for (BillingStatement statement : reader.statements(null, new BillingPeriod(first, null))) {
      for (BillingStatement.Charge line : uncredited(statement, dataset)) {
        charged.add(
            "  %s %s to %s for %s. To cancel it: attestream credit %s"
                .formatted(
                    line.amount(),
                    line.currency(),
                    statement.consumer(),
                    Wording.charge(line),
                    line.record()));
      }
    }
    terminal.line(charged.isEmpty() ? "Nothing is still charged for it." : "Still charged:");
    charged.forEach(terminal::line);
  }

  /** Shares of sales are among them, which {@code --credit} leaves alone. */
  private static List<BillingStatement.Charge> uncredited(
      BillingStatement statement, RecordId dataset) {
    Set<RecordId> credited =
        statement.lines().stream()
            .flatMap(line -> Stream.ofNullable(line.credits()))
            .collect(Collectors.toSet());
    return statement.lines().stream()
        .filter(line -> dataset.equals(line.dataset()) && line.credits() == null)
        .filter(line -> !credited.contains(line.record()))
        .toList();
  }
}
