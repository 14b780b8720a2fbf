package org.attestream.cli.internal.provider;

import java.io.IOException;
import java.nio.file.Path;
import org.attestream.api.dataset.DatasetSummary;
import org.attestream.cli.internal.shared.Access;
import org.attestream.cli.internal.shared.Results;
import org.attestream.client.ProviderClient;
import org.attestream.client.Published;
import org.attestream.client.Refused;
import org.attestream.client.Unreachable;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.FeedName;
import org.attestream.record.RecordId;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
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

  @Option(
      names = "--if-new",
      description =
          "Do nothing, and exit 0, if the feed has a dataset with the same bytes, even a withdrawn"
              + " one.")
  private boolean ifNew;

  @Override
  protected int run(Terminal terminal) throws IOException {
    ProviderClient provider = access.provider();
    Published published = ifNew ? provider.publishIfNew(feed, file) : provider.publish(feed, file);
    published.notes().forEach(terminal::note);
    RecordId earlier = published.duplicateOf();
    if (earlier == null) {
      return Results.appended(terminal, published.receipt());
    }
    String known = "feed " + feed + " has this file already, as " + describe(earlier, provider);
    if (published.skipped()) {
      return Results.unchanged(terminal, published.receipt(), known);
    }
    terminal.note("Warning: " + known + ". A consumer that takes both is charged for both.");
    terminal.note(
        "To take the new one back: attestream dataset withdraw %s --credit. With --if-new, no file is published twice."
            .formatted(published.receipt().id()));
    return Results.appended(terminal, published.receipt());
  }

  /** The name is advice: a failure to get it must not cost the caller its receipt. */
  private String describe(RecordId id, ProviderClient provider) {
    try {
      for (DatasetSummary dataset : provider.datasets(feed)) {
        if (dataset.id().equals(id)) {
          return "dataset %s (%s, %s)".formatted(id, dataset.name(), dataset.status());
        }
      }
      return "dataset " + id;
    } catch (Refused | Unreachable e) {
      return "dataset " + id;
    }
  }
}
