package org.attestream.cli.internal.provider;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.attestream.api.TraceResult;
import org.attestream.cli.internal.shared.Access;
import org.attestream.cli.internal.shared.LeakFile;
import org.attestream.cli.internal.shared.Results;
import org.attestream.cli.internal.shared.Wording;
import org.attestream.client.ProviderClient;
import org.attestream.evidence.Layout;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Failure;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.Address;
import org.attestream.record.FeedName;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "trace",
    description = "Find whose copy a leaked file came from, if anyone's.",
    footer = {
      "%nA rank accuses nobody. The exit code is 0 whether or not anyone is accused.",
      "%nExample:%n  attestream trace ais found-online.csv --evidence case-17"
    })
public final class TraceCommand extends Subcommand {
  private static final int SHOWN = 10;

  @Mixin private Access access;

  @Parameters(index = "0", paramLabel = "FEED", description = "The feed.")
  private FeedName feed;

  @Parameters(
      index = "1",
      paramLabel = "LEAK",
      description = "The leaked file or folder, whole or in part.")
  private Path leak;

  @Option(
      names = "--bound",
      paramLabel = "CHANCE",
      description =
          "The highest acceptable chance of accusing anyone innocent. Default: ${DEFAULT-VALUE}.")
  private @Nullable Double bound;

  @Option(
      names = "--evidence",
      paramLabel = "DIR",
      description =
          "If anyone is accused, write a bundle for 'evidence verify' into this new folder. It"
              + " reveals a mark key of each accused, so on an upgraded log their streams begin a"
              + " new key epoch.")
  private @Nullable Path evidence;

  @Option(
      names = "--against",
      paramLabel = "ADDRESS",
      description = "Keep the evidence to this one of the accused.")
  private @Nullable Address against;

  @Override
  protected int run(Terminal terminal) throws IOException {
    if (evidence == null && against != null) {
      throw Failure.usage("--against goes with --evidence DIR");
    }
    if (evidence != null && Files.exists(evidence)) {
      try (Stream<Path> files = Files.list(evidence)) {
        if (files.findAny().isPresent()) {
          throw Failure.usage(evidence + " is not empty; give --evidence a new folder");
        }
      }
    }
    ProviderClient provider = access.provider();
    try (LeakFile file = LeakFile.of(leak, terminal::note)) {
      return trace(provider, file.path(), terminal);
    }
  }

  private int trace(ProviderClient provider, Path file, Terminal terminal) throws IOException {
    TraceResult result = provider.trace(feed, file, bound);
    if (!terminal.wantsJson()) {
      print(result, terminal);
    }
    if (evidence != null && result.accused().isEmpty()) {
      terminal.note("Nobody is accused, so no evidence was written.");
    } else if (evidence != null) {
      Path zip = evidence.resolve("bundle.zip");
      provider.evidence(feed, file, bound, against, zip);
      Layout.unpack(zip, evidence);
      Files.delete(zip);
      terminal.note("The evidence is in " + evidence + "; start with " + Layout.REPORT + ".");
    }
    if (terminal.wantsJson()) {
      Results.json(terminal, result);
    }
    return Exit.DONE;
  }

  private static void print(TraceResult result, Terminal terminal) {
    terminal.line(result.verdict());
    result.notes().forEach(terminal::line);
    List<TraceResult.Suspect> ranking = result.ranking();
    int shown = Math.min(ranking.size(), Math.max(SHOWN, result.accused().size()));
    if (shown > 0) {
      terminal.line("");
      Results.list(
          terminal,
          ranking.subList(0, shown),
          "CONSUMER SCORE ACCUSED DELIVERIES",
          suspect ->
              List.of(
                  suspect.consumer(),
                  String.format(Locale.ROOT, "%.1f", suspect.score()),
                  result.accused().contains(suspect.consumer()) ? "yes" : "no",
                  Wording.ids(suspect.deliveries())));
      terminal.line(
          "--json gives all " + ranking.size() + " ranked, and the receipts of the accused.");
    }
  }
}
