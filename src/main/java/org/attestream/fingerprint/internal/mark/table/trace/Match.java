package org.attestream.fingerprint.internal.mark.table.trace;

import java.util.List;
import org.attestream.fingerprint.internal.mark.table.column.CellTokens;
import org.attestream.fingerprint.internal.mark.table.column.Column;

/** One row of a leak, and the master row that explains it best so far. */
final class Match {
  /** Twice the variance, in sigmas squared, of a mark with as much noise again on top. */
  private static final double TWICE_VARIANCE = 4;

  /** The squared distance charged for a value that the master's row lacks. */
  private static final double UNEXPLAINED = 64;

  /** The leak's values in the marked columns, less any common shift. */
  final double[] values;

  /** Its other cells. */
  final long[] tokens;

  /** Lets {@link RowIndex} offer a master's row only once. */
  long lastVisit;

  private final MasterSet masters = new MasterSet();
  private double[] original = {};
  private int missing = Integer.MAX_VALUE;
  private double distance;

  // The likelihoods of rows with the best values and of all others, relative to one best row.
  private double own;
  private double others;

  Match(double[] values, long[] tokens) {
    this.values = values;
    this.tokens = tokens;
  }

  /** The rows that agree as well as the best few do, which show what a genuine row looks like. */
  static List<Match> bestAgreeing(List<Match> rows) {
    int standard =
        rows.stream()
            .mapToInt(Match::missing)
            .sorted()
            .limit(RobustSpread.MIN_ROWS)
            .max()
            .orElse(0);
    return rows.stream().filter(row -> row.missing <= standard).toList();
  }

  /** Considers a master's row. More agreeing cells win; among equals, the nearer values do. */
  void offer(double[] rowValues, long[] rowTokens, int master, List<Column> columns) {
    double squares = 0;
    for (int c = 0; c < values.length; c++) {
      if (!Double.isNaN(values[c])) {
        double off = (values[c] - rowValues[c]) / columns.get(c).sigma();
        squares += Double.isNaN(off) ? UNEXPLAINED : off * off;
      }
    }
    if (missing == 0 && squares > distance + 10 * TWICE_VARIANCE) {
      return;
    }
    int lacks = CellTokens.missing(tokens, rowTokens);
    if (lacks > missing) {
      return;
    }
    if (lacks == missing && sameValues(rowValues)) {
      own++;
      masters.add(master);
    } else if (lacks == missing && squares >= distance) {
      others += StrictMath.exp((distance - squares) / TWICE_VARIANCE);
    } else {
      others =
          lacks < missing
              ? 0
              : (own + others) * StrictMath.exp((squares - distance) / TWICE_VARIANCE);
      own = 1;
      missing = lacks;
      distance = squares;
      original = rowValues.clone();
      masters.clear();
      masters.add(master);
    }
  }

  private boolean sameValues(double[] rowValues) {
    for (int c = 0; c < values.length; c++) {
      if (!Double.isNaN(values[c]) && Column.site(rowValues[c]) != Column.site(original[c])) {
        return false;
      }
    }
    return true;
  }

  boolean isFound() {
    return !masters.isEmpty();
  }

  /** The positions, in the list of masters, of those that hold the best row. */
  MasterSet masters() {
    return masters;
  }

  double original(int column) {
    return original[column];
  }

  /** The leak's value less the master's; NaN if either has none. */
  double residual(int column) {
    return values[column] - original[column];
  }

  /** How many of the leak's other cells the best row lacks. */
  int missing() {
    return missing;
  }

  /** From 0 to 1: how far the best values stand out from those of other rows. */
  double confidence() {
    return others >= 0 ? own / (own + others) : 0;
  }
}
