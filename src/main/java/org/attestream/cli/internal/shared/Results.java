package org.attestream.cli.internal.shared;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.attestream.api.ApiJson;
import org.attestream.api.RecordSummary;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.Receipt;

/** Prints what commands return, as JSON or for people. */
public final class Results {
  private Results() {}

  public static int appended(Terminal terminal, Receipt receipt) {
    if (terminal.wantsJson()) {
      terminal.json(receipt);
    } else {
      terminal.line(Wording.record(receipt));
      terminal.line(
          "To keep its receipt: attestream receipt %s > %s.receipt.json"
              .formatted(receipt.id(), receipt.id()));
    }
    return Exit.DONE;
  }

  /** For a write that the log had already. JSON gets that earlier receipt. */
  public static int unchanged(Terminal terminal, Receipt receipt, String why) {
    terminal.line("Nothing changed: " + why + ".");
    if (terminal.wantsJson()) {
      terminal.json(receipt);
    } else {
      terminal.line(Wording.record(receipt));
    }
    return Exit.DONE;
  }

  public static void json(Terminal terminal, Object value) {
    terminal.json(new String(ApiJson.bytes(value), UTF_8));
  }

  /** Loads every page before it prints, so that a failure midway leaves no half list. */
  public static <T> List<T> all(Iterable<T> items) {
    List<T> all = new ArrayList<>();
    items.forEach(all::add);
    return all;
  }

  /** Prints a JSON array, or a table under a header of words separated by spaces. */
  public static <T> int list(
      Terminal terminal, Iterable<T> items, String header, Function<T, List<Object>> row) {
    List<T> all = all(items);
    if (terminal.wantsJson()) {
      json(terminal, all);
    } else if (all.isEmpty()) {
      terminal.line("None.");
    } else {
      List<List<String>> rows = new ArrayList<>();
      rows.add(List.of(header.split(" ", -1)));
      all.forEach(item -> rows.add(row.apply(item).stream().map(Object::toString).toList()));
      terminal.table(rows);
    }
    return Exit.DONE;
  }

  public static int records(Terminal terminal, Iterable<RecordSummary> records) {
    return list(
        terminal,
        records,
        "ID KIND TIME FEED HOLDER LINK USED",
        record ->
            List.of(
                record.id(),
                record.kind(),
                Wording.time(record.time()),
                Wording.orDash(record.feed()),
                Wording.orDash(record.holder()),
                Wording.orDash(record.link()),
                Wording.ids(record.used())));
  }
}
