package org.attestream.fingerprint.internal.mark.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.attestream.fingerprint.Assessment;
import org.attestream.fingerprint.Chance;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.internal.format.Decimal;
import org.attestream.fingerprint.internal.mark.table.column.CellCounts;
import org.attestream.fingerprint.internal.mark.table.column.CellTokens;
import org.attestream.fingerprint.internal.mark.table.column.Column;
import org.attestream.fingerprint.internal.mark.table.column.MasterTable;
import org.attestream.fingerprint.internal.mark.table.trace.TableTracer;

/** Tells a provider what the mark does to a master, and how much of a leak a trace needs. */
final class TableAssessor {
  /** Counting stops here, far beyond what any trace needs, to bound memory. */
  private static final int DISTINCT_LIMIT = 100_000;

  private static final int ASSUMED_CONSUMERS = 1000;

  /** A copy's rounding errs by at most sigma/20/sqrt(12); this leaves a margin over that. */
  private static final double ROUNDING_ERROR = 0.03;

  private static final int DUPLICATE_SAMPLE = 1000;

  private static final double NOISY_COSINE = 1 / Math.sqrt(1 + 2 * 2);

  private record Site(int column, long value) {}

  private TableAssessor() {}

  static Assessment assess(Master master, List<Column> columns) throws IOException {
    try (MasterTable table = MasterTable.open(master, columns)) {
      CellCounts counts = new CellCounts(table, columns);
      Set<Site> distinct = new HashSet<>();
      long[] coarse = new long[columns.size()];
      long[] duplicated = new long[columns.size()];
      double stepInSigmas = 0;
      long rows = 0;
      while (table.next()) {
        boolean carries = false;
        for (int c = 0; c < columns.size(); c++) {
          double value = table.value(c);
          if (counts.admit(c, value)) {
            carries = true;
            double step = 1 / Decimal.powerOfTen(Math.min(table.decimals(), Decimal.MAX_POWER));
            coarse[c] += step >= 4 * columns.get(c).sigma() ? 1 : 0;
            stepInSigmas = Math.max(stepInSigmas, table.step(c) / columns.get(c).sigma());
            if (counts.marked(c) <= DUPLICATE_SAMPLE
                && Arrays.binarySearch(table.tokens(), CellTokens.of(value)) >= 0) {
              duplicated[c]++;
            }
            if (distinct.size() < DISTINCT_LIMIT) {
              distinct.add(new Site(c, Column.site(value)));
            }
          }
        }
        rows += carries ? 1 : 0;
      }
      counts.refuseUnmarked();
      return describe(columns, counts, coarse, duplicated, stepInSigmas, rows, distinct.size());
    }
  }

  private static Assessment describe(
      List<Column> columns,
      CellCounts counts,
      long[] coarse,
      long[] duplicated,
      double stepInSigmas,
      long rows,
      int distinct) {
    List<String> notes = new ArrayList<>();
    for (int c = 0; c < columns.size(); c++) {
      Column column = columns.get(c);
      notes.add(
          "Column %s: %s values move by about %s each (root mean square)."
              .formatted(column, counts.marked(c), column.sigmaText()));
      counts.skippedNote(c).ifPresent(notes::add);
      if (2 * duplicated[c] > Math.min(DUPLICATE_SAMPLE, counts.marked(c))) {
        notes.add(
            "Another cell of the row repeats column %s and gives its unmarked value away; mark or remove that cell too."
                .formatted(column));
      }
      if (coarse[c] > 0.9 * counts.marked(c)) {
        notes.add(
            "Column %s has so few decimals that rounding a copy removes its mark; raise sigma."
                .formatted(column));
      }
    }
    double perRow = (double) counts.marked() / rows;
    double error = Math.max(ROUNDING_ERROR, stepInSigmas / 2);
    int untouched = valuesNeeded(1 / Math.sqrt(1 + error * error)) + columns.size();
    int noisy = valuesNeeded(NOISY_COSINE) + columns.size();
    long rowsUntouched = (long) Math.ceil(untouched / perRow);
    long rowsNoisy = (long) Math.ceil(noisy / perRow);
    notes.add(
        ("Among %s consumers, a trace needs about %s untouched rows with different values, or %s"
                + " after noise of twice sigma, if other columns tell the rows apart.")
            .formatted(ASSUMED_CONSUMERS, rowsUntouched, rowsNoisy));
    if (distinct < noisy) {
      notes.add(
          "This file has only %s different marked values: %s."
              .formatted(
                  distinct,
                  distinct < untouched
                      ? "too few to trace even a whole copy"
                      : "too few to trace a copy after such noise"));
    }
    Map<String, Number> figures = new LinkedHashMap<>();
    figures.put("markedRows", rows);
    figures.put("markedValues", counts.marked());
    figures.put("skippedValues", counts.skipped());
    figures.put("distinctValuesAtLeast", (long) distinct);
    figures.put("rowsToTrace", rowsUntouched);
    figures.put("rowsToTraceAfterNoise", rowsNoisy);
    return new Assessment(notes, figures);
  }

  /** Allows for a sample whose cosine falls two standard errors short (Fisher's transformation). */
  private static int valuesNeeded(double cosine) {
    double limit = Math.log(Fingerprint.DEFAULT_BOUND / ASSUMED_CONSUMERS / TableTracer.TESTS);
    double fisher = Math.log((1 + cosine) / (1 - cosine)) / 2;
    int values = 4;
    while (Chance.logOfCosine(Math.tanh(fisher - 2 / Math.sqrt(values - 2)), values) > limit) {
      values++;
    }
    return values;
  }
}
