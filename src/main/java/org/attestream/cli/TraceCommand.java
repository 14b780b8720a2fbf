package org.attestream.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.attestream.api.TraceResult;
import org.attestream.audit.command.Exit;
import org.attestream.audit.command.Subcommand;
import org.attestream.audit.command.Terminal;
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
      "%nExample:%n  attestream trace ais found-online.csv --json > evidence.json"
    })
final class TraceCommand extends Subcommand {
  private static final int SHOWN = 10;

  @Mixin private Access access;

  @Parameters(index = "0", paramLabel = "FEED", description = "The feed.")
  private FeedName feed;

  @Parameters(index = "1", paramLabel = "LEAK", description = "The leaked file, whole or in part.")
  private Path leak;

  @Option(
      names = "--bound",
      paramLabel = "CHANCE",
      description = "The highest acceptable chance of accusing anyone innocent. Default: 1e-6.")
  private @Nullable Double bound;

  @Override
  protected int run(Terminal terminal) throws IOException {
    TraceResult result = access.provider().trace(feed, leak, bound);
    if (terminal.wantsJson()) {
      Results.json(terminal, result);
      return Exit.DONE;
    }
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
    return Exit.DONE;
  }
}
