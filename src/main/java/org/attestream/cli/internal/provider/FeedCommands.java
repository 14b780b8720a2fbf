package org.attestream.cli.internal.provider;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import org.attestream.cli.internal.shared.Access;
import org.attestream.cli.internal.shared.MarkMixin;
import org.attestream.cli.internal.shared.Results;
import org.attestream.cli.internal.shared.Wording;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.FeedName;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "feed",
    description = "Create and list feeds.",
    subcommands = {FeedCommands.Create.class, FeedCommands.ListAll.class})
public final class FeedCommands {
  @Command(
      name = "create",
      description = "Create a feed, and fix how its copies are marked.",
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
