package org.attestream.cli.internal.offline;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Collectors;
import org.attestream.fingerprint.Trace;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.Json;

/** Prints an offline trace in the shape of a server's, with numbers for consumers. */
final class OfflineResults {
  private static final int SHOWN = 5;

  private OfflineResults() {}

  static void print(Terminal terminal, Path leak, Trace trace) {
    if (terminal.wantsJson()) {
      terminal.json(json(leak, trace));
      return;
    }
    terminal.line(leak + ": " + trace.verdict(id -> "consumer " + id));
    trace.notes().forEach(note -> terminal.line("  " + note));
    if (!trace.ranking().isEmpty()) {
      String best =
          trace.ranking().stream()
              .limit(Math.max(SHOWN, trace.accused().size()))
              .map(
                  ranked ->
                      String.format(
                          Locale.ROOT, "%.1f (consumer %s)", ranked.score(), ranked.candidate()))
              .collect(Collectors.joining(", "));
      terminal.line(
          String.format(
              Locale.ROOT, "  A score of %.1f accuses. The best: %s.", trace.threshold(), best));
    }
  }

  private static ObjectNode json(Path leak, Trace trace) {
    ObjectNode json = Json.object().put("leak", leak.toString());
    ArrayNode accused = json.putArray("accused");
    trace.accused().forEach(id -> accused.add(Integer.parseInt(id)));
    ArrayNode ranking = json.putArray("ranking");
    trace
        .ranking()
        .forEach(
            ranked ->
                ranking
                    .addObject()
                    .put("consumer", Integer.parseInt(ranked.candidate()))
                    .put("score", ranked.score())
                    .put("log10Chance", ranked.log10Chance()));
    json.put("bound", trace.bound())
        .put("threshold", trace.threshold())
        .put("verdict", trace.verdict(id -> "consumer " + id));
    json.putObject("matched")
        .put("unit", trace.matched().unit())
        .put("found", trace.matched().found())
        .put("total", trace.matched().total());
    trace.notes().forEach(json.putArray("notes")::add);
    return json;
  }

  /** A leak that cannot be read keeps its line, so that lines and leaks stay in step. */
  static void unread(Terminal terminal, Path leak, String code, String detail) {
    terminal.note("attestream: " + detail);
    if (terminal.wantsJson()) {
      ObjectNode json =
          Json.object().put("leak", leak.toString()).put("code", code).put("detail", detail);
      json.putArray("accused");
      json.putArray("ranking");
      terminal.json(json);
    }
  }
}
