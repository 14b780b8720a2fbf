package org.attestream.cli.internal.consumer;

import java.io.IOException;
import java.nio.file.Path;
import org.attestream.cli.internal.shared.Access;
import org.attestream.cli.internal.shared.Wording;
import org.attestream.client.Fetched;
import org.attestream.client.PartyClient;
import org.attestream.client.Subscription;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "fetch",
    description = "Sign for a feed's next dataset, and save it with its receipt.",
    footer = {
      "%nDelivery 12 of monday.csv is saved as 12-monday.csv and 12.receipt.json. After a crash or"
          + " a lost connection, run the same command again.",
      "%nExample:%n  attestream fetch ais --out inbox --key alice.key"
    })
public final class FetchCommand extends Subcommand {
  @Mixin private Access access;

  @Mixin private FetchOptions options;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder to save in.")
  private Path folder;

  @Option(
      names = "--again",
      paramLabel = "ID",
      description = "Save this past delivery again, in place of a new one.")
  private @Nullable RecordId again;

  @Override
  protected int run(Terminal terminal) throws IOException {
    PartyClient party = access.party();
    Fetched fetched;
    if (again == null) {
      try (Subscription subscription = options.subscribe(party, folder, terminal)) {
        fetched = subscription.fetch();
      }
    } else {
      fetched = party.fetchAgain(options.feed, again, folder, new FetchNotes(terminal));
    }
    Receipt receipt = fetched.receipt();
    if (terminal.wantsJson()) {
      terminal.json(receipt.toJson().put("file", fetched.file().toAbsolutePath().toString()));
    } else {
      terminal.line(Wording.record(receipt));
      terminal.line("Data:    " + fetched.file());
      terminal.line("Receipt: " + fetched.receiptFile());
      terminal.line("Report what you build from it: attestream report FILE --used " + receipt.id());
    }
    return Exit.DONE;
  }
}
