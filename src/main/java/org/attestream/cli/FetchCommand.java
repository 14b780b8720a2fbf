package org.attestream.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.attestream.audit.command.Exit;
import org.attestream.audit.command.Subcommand;
import org.attestream.audit.command.Terminal;
import org.attestream.client.CheckedOffer;
import org.attestream.client.Fetched;
import org.attestream.client.PartyClient;
import org.attestream.record.FeedName;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "fetch",
    description = "Sign for a feed's next dataset, and save it with its receipt.",
    footer = {
      "%nDelivery 12 of monday.csv is saved as 12-monday.csv and 12.receipt.json.",
      "%nExample:%n  attestream fetch ais --out inbox --key alice.key"
    })
final class FetchCommand extends Subcommand {
  @Mixin private Access access;

  @Parameters(paramLabel = "FEED", description = "The feed.")
  private FeedName feed;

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
      CheckedOffer offer = party.offer(feed);
      terminal.note("Terms: " + Wording.terms(offer.terms()) + ".");
      fetched = party.receive(offer, folder);
    } else {
      fetched = party.fetchAgain(feed, again, folder);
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
