package org.attestream.cli.internal.provider;

import java.io.IOException;
import java.util.List;
import org.attestream.api.dataset.DatasetSummary;
import org.attestream.cli.internal.shared.Access;
import org.attestream.cli.internal.shared.Results;
import org.attestream.cli.internal.shared.Wording;
import org.attestream.client.ProviderClient;
import org.attestream.client.ReaderClient;
import org.attestream.client.Refused;
import org.attestream.client.Withdrawn;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Failure;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.FeedName;
import org.attestream.record.RecordId;
import org.attestream.rules.Code;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "dataset",
    description = "List a feed's datasets, and withdraw one.",
    subcommands = {DatasetCommands.ListAll.class, DatasetCommands.Withdraw.class})
public final class DatasetCommands {
  @Command(
      name = "list",
      description = "List a feed's datasets, oldest first.",
      footer = "%nFor the provider and auditors by token, and for the feed's consumers by key.")
  static final class ListAll extends Subcommand {
    @Mixin private Access access;

    @Parameters(paramLabel = "FEED", description = "The feed.")
    private FeedName feed;

    @Override
    protected int run(Terminal terminal) throws IOException {
      return Results.list(
          terminal,
          datasets(access.reader()),
          "ID NAME BYTES FILES PUBLISHED STATUS",
          dataset ->
              List.of(
                  dataset.id(),
                  dataset.name(),
                  dataset.size(),
                  dataset.files() == null ? "-" : dataset.files().toString(),
                  Wording.time(dataset.time()),
                  dataset.status() + Wording.reason(dataset.reason())));
    }

    private List<DatasetSummary> datasets(ReaderClient reader) {
      try {
        return Results.all(reader.datasets(feed));
      } catch (Refused e) {
        // A server of version 1 has this path for publishing alone.
        if (e.is(Code.METHOD_NOT_ALLOWED)) {
          throw new Failure(
              Exit.REFUSED,
              e.problem().code(),
              "the server is too old to list datasets; update it first");
        }
        throw e;
      }
    }
  }

  @Command(
      name = "withdraw",
      description = "Take a dataset back: it is never delivered again, and owes no report.",
      footer = {
        "%nIt cannot be undone. Copies that consumers hold stay with them, and stay traceable.",
        "%nExample:%n  attestream dataset withdraw 7 --credit --reason \"wrong file\""
      })
  static final class Withdraw extends Subcommand {
    @Mixin private Access access;
    @Mixin private ReasonOption reason;

    @Parameters(paramLabel = "ID", description = "The dataset, as 'dataset list' gives it.")
    private RecordId dataset;

    @Option(
        names = "--credit",
        description = "Cancel what its deliveries were charged. It can be added in a later run.")
    private boolean credit;

    @Override
    protected int run(Terminal terminal) throws IOException {
      ProviderClient provider = access.provider();
      Withdrawn withdrawn = provider.withdraw(dataset, credit, reason.text());
      Results.appended(terminal, withdrawn.receipt());
      new WithdrawalReport(provider, withdrawn, terminal).print();
      return Exit.DONE;
    }
  }
}
