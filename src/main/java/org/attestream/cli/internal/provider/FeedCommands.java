package org.attestream.cli.internal.provider;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.attestream.cli.internal.shared.Access;
import org.attestream.cli.internal.shared.MarkMixin;
import org.attestream.cli.internal.shared.Results;
import org.attestream.cli.internal.shared.Wording;
import org.attestream.client.ProviderClient;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.CanonicalJson;
import org.attestream.record.Feed;
import org.attestream.record.FeedName;
import org.attestream.record.Receipt;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "feed",
    description = "Create and list feeds, and change their marks.",
    subcommands = {
      FeedCommands.Create.class,
      FeedCommands.Change.class,
      FeedCommands.ListAll.class
    })
public final class FeedCommands {
  @Command(
      name = "create",
      description = "Create a feed, and set how its copies are marked.",
      footer = {
        "%nExamples:",
        "  attestream feed create ais --type table --columns LAT,LON --sigma 0.0005",
        "  attestream feed create weights --type opaque"
      })
  static final class Create extends Subcommand {
    @Mixin private Access access;
    @Mixin private MarkMixin mark;

    @Parameters(paramLabel = "FEED", description = "Letters, digits, dots, dashes and underscores.")
    private FeedName feed;

    @Override
    protected int run(Terminal terminal) throws IOException {
      JsonNode settings = mark.toJson();
      return Results.appended(terminal, access.provider().createFeed(feed, settings));
    }
  }

  @Command(
      name = "change",
      description = "Replace a feed's mark, from its next dataset on.",
      footer = {
        "%nGive the whole mark, as for 'feed create'. Earlier datasets keep theirs, and stay"
            + " traceable.",
        "%nExample:%n  attestream feed change ais --type table --columns LAT,LON --sigma 0.001"
      })
  static final class Change extends Subcommand {
    @Mixin private Access access;
    @Mixin private MarkMixin mark;

    @Parameters(paramLabel = "FEED", description = "The feed.")
    private FeedName feed;

    @Override
    protected int run(Terminal terminal) throws IOException {
      JsonNode settings = mark.toJson();
      ProviderClient provider = access.provider();
      Optional<String> before =
          Results.all(provider.feeds()).stream()
              .filter(known -> known.feed().equals(feed))
              .map(known -> CanonicalJson.text(known.mark()))
              .findFirst();
      Receipt receipt = provider.changeMark(feed, settings);
      String after = CanonicalJson.text(Feed.of(receipt.entry().body()).mark());
      if (before.equals(Optional.of(after))) {
        return Results.unchanged(terminal, receipt, "the feed has this mark already");
      }
      Results.appended(terminal, receipt);
      before.ifPresent(old -> terminal.line("Before: " + old));
      terminal.line("After:  " + after);
      return Exit.DONE;
    }
  }

  @Command(name = "list", description = "List the feeds.")
  static final class ListAll extends Subcommand {
    @Mixin private Access access;

    @Override
    protected int run(Terminal terminal) throws IOException {
      return Results.list(
          terminal,
          access.reader().feeds(),
          "FEED RECORD NEWEST MARK",
          feed -> List.of(feed.feed(), feed.created(), Wording.orDash(feed.newest()), feed.mark()));
    }
  }
}
