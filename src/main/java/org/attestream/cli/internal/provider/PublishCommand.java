package org.attestream.cli.internal.provider;

import java.io.IOException;
import java.nio.file.Files;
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
import org.attestream.record.Malformed;
import org.attestream.record.Nonce;
import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "publish",
    description = "Publish a file or a folder as a feed's next dataset.",
    footer = {
      "%nOf a folder, only the files that the server lacks are sent, so running it again resumes.",
      "%nExample:%n  attestream publish ais monday.csv --token data/provider.token"
    })
public final class PublishCommand extends Subcommand {
  @Mixin private Access access;

  @Parameters(index = "0", paramLabel = "FEED", description = "The feed.")
  private FeedName feed;

  @Parameters(
      index = "1",
      paramLabel = "FILE|DIR",
      description = "The master: a file of the feed's type, or a folder.")
  private Path file;

  @Option(
      names = "--if-new",
      description =
          "Do nothing, and exit 0, if the feed has a dataset with the same bytes, even a withdrawn"
              + " one.")
  private boolean ifNew;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "The dataset's name; by default the file's or the folder's.")
  private @Nullable String name;

  @Option(
      names = "--idempotency-key",
      paramLabel = "KEY",
      description = "Runs with the same key publish once, and print the same receipt.")
  private @Nullable String idempotencyKey;

  @Override
  protected int run(Terminal terminal) throws IOException {
    ProviderClient provider = access.provider();
    String key = idempotencyKey == null ? Nonce.random().toString() : idempotencyKey;
    if (!key.matches("[!-~]{1,200}")) {
      throw new Malformed("an idempotency key is 1 to 200 ASCII letters, digits or signs");
    }
    Published published;
    try (UploadBars bars = new UploadBars(terminal)) {
      published = provider.publish(feed, file, name, key, ifNew, bars);
    }
    published.notes().forEach(terminal::note);
    RecordId earlier = published.duplicateOf();
    if (earlier == null) {
      return Results.appended(terminal, published.receipt());
    }
    String known =
        "feed %s has this %s already, as %s"
            .formatted(
                feed, Files.isDirectory(file) ? "folder" : "file", describe(earlier, provider));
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
