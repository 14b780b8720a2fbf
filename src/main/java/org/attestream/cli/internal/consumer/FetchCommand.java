package org.attestream.cli.internal.consumer;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.attestream.cli.internal.shared.Access;
import org.attestream.cli.internal.shared.Wording;
import org.attestream.client.Fetched;
import org.attestream.client.PartyClient;
import org.attestream.client.Restored;
import org.attestream.client.Subscription;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.Malformed;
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
      "%nDelivery 12 of monday.csv is saved as 12-monday.csv and 12.receipt.json, and a folder"
          + " dataset as a folder. After a crash or"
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

  @Option(
      names = "--all",
      description = "Save every past delivery that the folder lacks, in place of a new one.")
  private boolean all;

  @Override
  protected int run(Terminal terminal) throws IOException {
    if (all && again != null) {
      throw new Malformed("give --all or --again, not both");
    }
    PartyClient party = access.party();
    if (all) {
      return show(party.fetchMissing(options.feed, folder, new FetchNotes(terminal)), terminal);
    }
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
      terminal.json(json(fetched));
    } else {
      terminal.line(Wording.record(receipt));
      terminal.line("Data:    " + fetched.file());
      terminal.line("Receipt: " + fetched.receiptFile());
      terminal.line("Report what you build from it: attestream report FILE --used " + receipt.id());
    }
    return Exit.DONE;
  }

  private static ObjectNode json(Fetched fetched) {
    return fetched.receipt().toJson().put("file", fetched.file().toAbsolutePath().toString());
  }

  private static int show(Restored restored, Terminal terminal) {
    if (terminal.wantsJson()) {
      terminal.json(
          new TreeMap<>(
              Map.of(
                  "saved", restored.saved().stream().map(FetchCommand::json).toList(),
                  "present", restored.present().stream().map(kept -> kept.receipt().id()).toList(),
                  "withdrawn", restored.withdrawn(),
                  "lost", restored.lost())));
    } else {
      restored
          .saved()
          .forEach(
              saved ->
                  terminal.line("Saved delivery " + saved.receipt().id() + " as " + saved.file()));
      restored
          .withdrawn()
          .forEach(
              id -> terminal.line("Passed over delivery " + id + ": its dataset is withdrawn."));
      restored
          .lost()
          .forEach(
              id -> terminal.line("The server has lost delivery " + id + "; tell the provider."));
      terminal.line(
          "%s saved, %s there already."
              .formatted(restored.saved().size(), restored.present().size()));
    }
    return restored.lost().isEmpty() ? Exit.DONE : Exit.REFUSED;
  }
}
