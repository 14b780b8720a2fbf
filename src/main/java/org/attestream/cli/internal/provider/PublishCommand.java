package org.attestream.cli.internal.provider;

import java.io.IOException;
import java.nio.file.Path;
import org.attestream.cli.internal.shared.Access;
import org.attestream.cli.internal.shared.Results;
import org.attestream.client.Published;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.FeedName;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "publish",
    description = "Publish a file as a feed's next dataset.",
    footer = "%nExample:%n  attestream publish ais monday.csv --token data/provider.token")
public final class PublishCommand extends Subcommand {
  @Mixin private Access access;

  @Parameters(index = "0", paramLabel = "FEED", description = "The feed.")
  private FeedName feed;

  @Parameters(index = "1", paramLabel = "FILE", description = "The master, of the feed's type.")
  private Path file;

  @Override
  protected int run(Terminal terminal) throws IOException {
    Published published = access.provider().publish(feed, file);
    published.notes().forEach(terminal::note);
    return Results.appended(terminal, published.receipt());
  }
}
