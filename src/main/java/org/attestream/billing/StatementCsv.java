package org.attestream.billing;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.attestream.api.BillingStatement;
import org.attestream.record.FeedName;
import org.attestream.record.Malformed;

/**
 * Statements as RFC 4180 CSV: one row for each charge, and no totals that a sum would count twice.
 */
public final class StatementCsv {
  public static final String HEADER =
      "consumer,record,kind,time,feed,terms,price,share,amount,currency";

  /** Cells hold no quote, comma or line end, and do not start as a formula does. */
  private static final Pattern INERT = Pattern.compile("([A-Za-z0-9][A-Za-z0-9._:-]*)?");

  private StatementCsv() {}

  /** The rows, without line ends. */
  public static List<String> rows(BillingStatement statement) {
    return statement.lines().stream()
        .map(
            line ->
                String.join(
                    ",",
                    statement.consumer().toString(),
                    line.record().toString(),
                    line.kind().toString(),
                    Instant.ofEpochMilli(line.time()).toString(),
                    name(line.feed()),
                    line.terms().toString(),
                    inert(line.price()),
                    inert(Objects.requireNonNullElse(line.share(), "")),
                    inert(line.amount()),
                    inert(line.currency())))
        .toList();
  }

  /**
   * A spreadsheet would read 007, 1e5 or 3-4 as a number or a date. No name holds an apostrophe.
   */
  private static String name(FeedName feed) {
    return Character.isDigit(feed.value().charAt(0)) ? "'" + feed : feed.value();
  }

  /** A statement from a server is that server's word, so its strings may be anything. */
  private static String inert(String cell) {
    if (!INERT.matcher(cell).matches()) {
      throw new Malformed(
          "the statement holds "
              + Malformed.quote(cell)
              + ", which is neither an amount nor a currency");
    }
    return cell;
  }
}
