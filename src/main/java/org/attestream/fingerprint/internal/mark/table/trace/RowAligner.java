package org.attestream.fingerprint.internal.mark.table.trace;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.internal.format.CsvHeader;
import org.attestream.fingerprint.internal.mark.table.column.CellTokens;
import org.attestream.fingerprint.internal.mark.table.column.Column;
import org.attestream.fingerprint.internal.mark.table.column.MasterTable;

/**
 * Pairs a leak's rows with rows of the masters, which it streams. It is given no key, and the
 * false-accusation bound rests on that: it may try whatever it likes, and keep the best.
 */
final class RowAligner {
  private static final double DEVIATIONS_KEPT = 5;

  private final List<Column> columns;
  private final List<Master> masters;
  private final LeakSample leak;

  RowAligner(List<Column> columns, List<Master> masters, LeakSample leak) {
    this.columns = columns;
    this.masters = masters;
    this.leak = leak;
  }

  /** The leak's rows that were found in a master. */
  List<Match> align() throws IOException {
    List<Match> best = align(leak.named());
    boolean settled =
        !leak.named().contains(CsvHeader.ABSENT) && 2 * best.size() > leak.rows().size();
    if (settled || leak.rows().isEmpty()) {
      return best;
    }
    for (List<Integer> cells : ColumnFinder.guesses(leak, columns, masters)) {
      List<Match> other = cells.equals(leak.named()) ? best : align(cells);
      best = support(other) > support(best) ? other : best;
    }
    return best;
  }

  private List<Match> align(List<Integer> cells) throws IOException {
    List<Match> found = search(cells, new double[columns.size()]);
    double[] shift = new double[columns.size()];
    for (int c = 0; c < shift.length; c++) {
      // The best rows first: foreign ones that share half their cells may be the majority.
      RobustSpread spread = RobustSpread.of(identifiedResiduals(Match.bestAgreeing(found), c));
      if (!spread.isTight()) {
        spread = RobustSpread.of(identifiedResiduals(found, c));
      }
      if (spread.isTight() && Math.abs(spread.centre()) > 2) {
        shift[c] = spread.centre() * columns.get(c).sigma();
      }
    }
    return withoutOutliers(
        Arrays.stream(shift).anyMatch(s -> s != 0) ? search(cells, shift) : found);
  }

  private List<Match> search(List<Integer> cells, double[] shift) throws IOException {
    List<Match> rows = new ArrayList<>();
    for (LeakSample.Row row : leak.rows()) {
      double[] values = new double[columns.size()];
      Arrays.setAll(values, c -> row.number(cells.get(c)) - shift[c]);
      if (Arrays.stream(values).anyMatch(Double::isFinite)) {
        rows.add(new Match(values, CellTokens.setOf(row.tokens, cells)));
      }
    }
    RowIndex index = new RowIndex(rows, columns);
    boolean bare = rows.stream().allMatch(row -> row.tokens.length == 0);
    for (int m = 0; m < masters.size() && !rows.isEmpty(); m++) {
      scan(m, index, bare);
    }
    return rows.stream().filter(Match::isFound).toList();
  }

  private void scan(int master, RowIndex index, boolean bare) throws IOException {

    double[] values = new double[columns.size()];
    try (MasterTable table = MasterTable.open(masters.get(master), columns)) {
      while (table.next()) {
        Arrays.setAll(values, table::value);
        long[] tokens = bare ? new long[0] : table.tokens();
        index.forEach(values, tokens, row -> row.offer(values, tokens, master, columns));
      }
    }
  }

  /** Drops the rows that lie much further from their match than the leak's noise explains. */
  private List<Match> withoutOutliers(List<Match> found) {
    List<Match> kept = new ArrayList<>(found);
    for (int c = 0; c < columns.size(); c++) {
      int column = c;
      double scatter = RobustSpread.around(0, identifiedResiduals(found, c)).scatter();
      double sigmas = scatter <= RobustSpread.MAX_SCATTER ? DEVIATIONS_KEPT * scatter : 0;
      double reach = Math.max(RowIndex.NEAR_SIGMAS, sigmas) * columns.get(c).sigma();
      kept.removeIf(row -> Math.abs(row.residual(column)) > reach);
    }
    kept.removeIf(row -> comparedValues(row) == 0);
    return kept;
  }

  /** In sigmas, the residuals of the rows that match in at least half of their other cells. */
  private double[] identifiedResiduals(List<Match> found, int column) {
    return found.stream()
        .filter(row -> 2 * row.missing() <= row.tokens.length)
        .mapToDouble(row -> row.residual(column) / columns.get(column).sigma())
        .filter(Double::isFinite)
        .toArray();
  }

  /** How many cells an alignment explains. A marked value counts for more than any other. */
  private long support(List<Match> rows) {
    return rows.stream()
        .mapToLong(row -> 2 * comparedValues(row) + row.tokens.length - row.missing())
        .sum();
  }

  private long comparedValues(Match row) {
    return IntStream.range(0, columns.size()).filter(c -> !Double.isNaN(row.residual(c))).count();
  }
}
