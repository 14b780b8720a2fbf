package org.attestream.fingerprint.internal.mark.table.trace;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.internal.format.CsvHeader;
import org.attestream.fingerprint.internal.mark.table.column.CellTokens;
import org.attestream.fingerprint.internal.mark.table.column.Column;

/**
 * A leak's different rows that hold a number, or those of highest priority if they are many. The
 * sample depends on the rows' contents, not on their order.
 *
 * @param named the cell of each marked column according to the leak's header, if it has one
 */
record LeakSample(List<Row> rows, List<Integer> named, boolean partial) {
  private static final int MAX_ROWS = 10_000;
  private static final int MAX_CELLS = 400_000;

  /** Every cell as a number (or NaN) and as a token. */
  static final class Row {
    final double[] numbers;
    final long[] tokens;

    Row(LeakTable table) {
      numbers = new double[table.size()];
      tokens = new long[table.size()];
      for (int i = 0; i < numbers.length; i++) {
        numbers[i] = table.number(i);
        tokens[i] = table.token(i);
      }
    }

    double number(int cell) {
      return cell != CsvHeader.ABSENT && cell < numbers.length ? numbers[cell] : Double.NaN;
    }
  }

  /** An even sample. */
  static LeakSample read(Leak leak, List<Column> columns) throws IOException {
    return read(leak, columns, row -> 0);
  }

  /** Rows come in the order of their priority, which is from 0 to {@link RowBloomFilter#BEST}. */
  static LeakSample read(Leak leak, List<Column> columns, ToIntFunction<Row> priority)
      throws IOException {
    TreeMap<Long, Row> kept = new TreeMap<>();
    long ceiling = Long.MAX_VALUE;
    long cells = 0;
    List<Integer> named;
    try (LeakTable table = LeakTable.open(leak, columns)) {
      while (table.next()) {
        Row row = new Row(table);
        long rank = (long) RowBloomFilter.BEST - priority.applyAsInt(row);
        long digest = (rank << 60) | (Arrays.stream(row.tokens).reduce(0, CellTokens::mix) >>> 4);
        if (digest < ceiling
            && Arrays.stream(row.numbers).anyMatch(Double::isFinite)
            && kept.putIfAbsent(digest, row) == null) {
          cells += row.tokens.length;
        }
        while (kept.size() > MAX_ROWS || cells > MAX_CELLS) {
          ceiling = kept.lastKey();
          cells -= kept.pollLastEntry().getValue().tokens.length;
        }
      }
      named = table.named();
    }
    return new LeakSample(List.copyOf(kept.values()), named, ceiling != Long.MAX_VALUE);
  }
}
