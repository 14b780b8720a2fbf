package org.attestream.billing;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.attestream.api.BillingStatement;
import org.attestream.record.FeedName;
import org.attestream.record.Malformed;
import org.attestream.rules.Succession;
import org.jspecify.annotations.Nullable;

/**
 * Statements as RFC 4180 CSV: one row for each charge or credit, and no totals that a sum would
 * count twice.
 */
public final class StatementCsv {
  public static final String HEADER =
      "consumer,record,kind,time,feed,terms,price,share,amount,currency,dataset,name,signer,credits,reason,note";

  /** Cells hold no quote, comma or line end, and do not start as a formula does. */
  private static final Pattern INERT = Pattern.compile("([A-Za-z0-9][A-Za-z0-9._:-]*)?");

  private static final Pattern NEGATIVE = Pattern.compile("-[0-9]+(\\.[0-9]+)?");
  private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]");
  private static final Pattern FORMULA_AFTER_SEMICOLON = Pattern.compile(";(?=[ \"]*[-=+@])");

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
                    amount(line.amount()),
                    inert(line.currency()),
                    Objects.toString(line.dataset(), ""),
                    text(line.name()),
                    Objects.toString(line.signer(), ""),
                    Objects.toString(line.credits(), ""),
                    text(line.reason()),
                    text(caveat(statement, line))))
        .toList();
  }

  /**
   * A spreadsheet would read 007, 1e5 or 3-4 as a number or a date. No name holds an apostrophe.
   */
  private static String name(FeedName feed) {
    return Character.isDigit(feed.value().charAt(0)) ? "'" + feed : feed.value();
  }

  /** The newest move without the old key's signature that came before the line's signer. */
  private static @Nullable String caveat(BillingStatement statement, BillingStatement.Charge line) {
    String caveat = null;
    for (Succession move : statement.moves()) {
      caveat = move.cosigned() ? caveat : move.caveat();
      if (move.successor().equals(line.signer())) {
        return caveat;
      }
    }
    return null;
  }

  /**
   * Users' text. An apostrophe goes before all that does not start with a letter, so that a
   * spreadsheet takes none of it for a formula, a number or a date. Where semicolons separate
   * cells, quotes in mid-row are not honoured, so each piece gets the same care.
   */
  private static String text(@Nullable String cell) {
    if (cell == null) {
      return "";
    }
    String line = UNPRINTABLE.matcher(cell).replaceAll(" ");
    String safe = FORMULA_AFTER_SEMICOLON.matcher(line).replaceAll(";'");
    if (!safe.isEmpty() && !Character.isLetter(safe.codePointAt(0))) {
      safe = "'" + safe;
    }
    return INERT.matcher(safe).matches() ? safe : '"' + safe.replace("\"", "\"\"") + '"';
  }

  /** A credit's minus sign starts no formula, since only a number may follow it. */
  private static String amount(String cell) {
    return NEGATIVE.matcher(cell).matches() ? cell : inert(cell);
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
