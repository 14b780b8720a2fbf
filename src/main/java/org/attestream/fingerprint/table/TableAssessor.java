package org.attestream.fingerprint.table;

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

/** Tells a provider what the mark does to a master, and how much of a leak a trace needs. */
final class TableAssessor {
  /** Counting stops here, far beyond what any trace needs, to bound memory. */
  private static final int DISTINCT_LIMIT = 100_000;

  private static final int ASSUMED_CONSUMERS = 1000;

  /** A copy's rounding errs by at most sigma/20/sqrt(12); this leaves a margin over that. */
  private static final double ROUNDING_ERROR = 0.03;

  private static final int ECHO_SAMPLE = 1000;

  private static final double NOISY_COSINE = 1 / Math.sqrt(1 + 2 * 2);

  private record Site(int column, long value) {}

  private TableAssessor() {}

  static Assessment assess(Master master, List<Column> columns) throws IOException {
    try (MasterTable table = MasterTable.open(master, columns)) {
      Census census = new Census(table, columns);
      Set<Site> distinct = new HashSet<>();
      long[] coarse = new long[columns.size()];
      long[] echoed = new long[columns.size()];
      double stepInSigmas = 0;
      long rows = 0;
      while (table.next()) {
        boolean carries = false;
        for (int c = 0; c < columns.size(); c++) {
          double value = table.value(c);
          if (census.admit(c, value)) {
            carries = true;
            double step = 1 / Decimal.powerOfTen(Math.min(table.decimals(), Decimal.MAX_POWER));
            coarse[c] += step >= 4 * columns.get(c).sigma() ? 1 : 0;
            stepInSigmas = Math.max(stepInSigmas, table.step(c) / columns.get(c).sigma());
            if (census.marked(c) <= ECHO_SAMPLE
                && Arrays.binarySearch(table.tokens(), CellTokens.of(value)) >= 0) {
              echoed[c]++;
            }
            if (distinct.size() < DISTINCT_LIMIT) {
              distinct.add(new Site(c, Column.site(value)));
            }
          }
        }
        rows += carries ? 1 : 0;
      }
      census.refuseUnmarked();
      return describe(columns, census, coarse, echoed, stepInSigmas, rows, distinct.size());
    }
  }

  private static Assessment describe(
      List<Column> columns,
      Census census,
      long[] coarse,
      long[] echoed,
      double stepInSigmas,
      long rows,
      int distinct) {
    List<String> notes = new ArrayList<>();
    for (int c = 0; c < columns.size(); c++) {
      Column column = columns.get(c);
      notes.add(
          "Column %s: %s values move by about %s each (root mean square)."
              .formatted(column, census.marked(c), column.sigmaText()));
      census.skippedNote(c).ifPresent(notes::add);
      if (2 * echoed[c] > Math.min(ECHO_SAMPLE, census.marked(c))) {
        notes.add(
            "Another cell of the row repeats column %s and gives its unmarked value away; mark or remove that cell too."
                .formatted(column));
      }
      if (coarse[c] > 0.9 * census.marked(c)) {
        notes.add(
            "Column %s has so few decimals that rounding a copy removes its mark; raise sigma."
                .formatted(column));
      }
    }
    double perRow = (double) census.marked() / rows;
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
    figures.put("markedValues", census.marked());
    figures.put("skippedValues", census.skipped());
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
