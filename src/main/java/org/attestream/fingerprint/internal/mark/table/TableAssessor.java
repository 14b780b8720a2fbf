package org.attestream.fingerprint.internal.mark.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.attestream.fingerprint.Assessment;
import org.attestream.fingerprint.Chance;
import org.attestream.fingerprint.FileAssessment;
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

  private static final int VALUES_UNTOUCHED = valuesNeeded(cosineAfter(ROUNDING_ERROR));
  private static final int VALUES_NOISY = valuesNeeded(NOISY_COSINE);

  /** A table's assessment when it is published alone, and when it is one file of a folder. */
  record Result(Assessment alone, FileAssessment inFolder) {}

  private record Site(int column, long value) {}

  private TableAssessor() {}

  static Result assess(Master master, List<Column> columns) throws IOException {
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

  private static Result describe(
      List<Column> columns,
      CellCounts counts,
      long[] coarse,
      long[] duplicated,
      double stepInSigmas,
      long rows,
      int distinct) {
    List<String> notes = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    for (int c = 0; c < columns.size(); c++) {
      Column column = columns.get(c);
      notes.add(
          "Column %s: %s values move by about %s each (root mean square)."
              .formatted(column, counts.marked(c), column.sigmaText()));
      counts.skippedNote(c).ifPresent(notes::add);
      int firstWarning = notes.size();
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
      warnings.addAll(notes.subList(firstWarning, notes.size()));
    }
    double perRow = (double) counts.marked() / rows;
    double error = stepInSigmas / 2;
    int untouched =
        (error <= ROUNDING_ERROR ? VALUES_UNTOUCHED : valuesNeeded(cosineAfter(error)))
            + columns.size();
    int noisy = VALUES_NOISY + columns.size();
    long rowsUntouched = (long) Math.ceil(untouched / perRow);
    long rowsNoisy = (long) Math.ceil(noisy / perRow);
    notes.add(outlook(rowsUntouched, rowsNoisy));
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
    return new Result(
        new Assessment(notes, figures),
        FileAssessment.marked(distinct >= untouched, warnings, figures));
  }

  /** The rows that a trace needs are the mean over the files. */
  static Assessment summarise(List<Column> columns, Map<String, Number> sums, int files) {
    ToLongFunction<String> sum = name -> sums.getOrDefault(name, 0).longValue();
    long untouched = (sum.applyAsLong("rowsToTrace") + files - 1) / files;
    long noisy = (sum.applyAsLong("rowsToTraceAfterNoise") + files - 1) / files;
    List<String> notes = new ArrayList<>();
    notes.add(
        "%s values in %s rows move, by about %s (root mean square)."
            .formatted(
                sum.applyAsLong("markedValues"),
                sum.applyAsLong("markedRows"),
                String.join(", ", columns.stream().map(c -> c.sigmaText() + " in " + c).toList())));
    if (sum.applyAsLong("skippedValues") > 0) {
      notes.add(
          "Cells left unmarked, as they are not plain numbers or are out of range: %s."
              .formatted(sum.applyAsLong("skippedValues")));
    }
    notes.add(outlook(untouched, noisy));
    Map<String, Number> figures = new LinkedHashMap<>(sums);
    // Files may share values, so their counts of distinct ones do not add up.
    figures.remove("distinctValuesAtLeast");
    figures.put("rowsToTrace", untouched);
    figures.put("rowsToTraceAfterNoise", noisy);
    return new Assessment(notes, figures);
  }

  private static String outlook(long rowsUntouched, long rowsNoisy) {
    return ("Among %s consumers, a trace needs about %s untouched rows with different values, or %s"
            + " after noise of twice sigma, if other columns tell the rows apart.")
        .formatted(ASSUMED_CONSUMERS, rowsUntouched, rowsNoisy);
  }

  private static double cosineAfter(double errorInSigmas) {
    return 1 / Math.sqrt(1 + errorInSigmas * errorInSigmas);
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
