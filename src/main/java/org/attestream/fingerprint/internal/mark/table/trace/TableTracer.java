package org.attestream.fingerprint.internal.mark.table.trace;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.GaussianPattern;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.Scoreboard;
import org.attestream.fingerprint.Trace;
import org.attestream.fingerprint.internal.format.CsvHeader;
import org.attestream.fingerprint.internal.mark.table.column.Column;

/** Aligns a leak once, then tests each candidate's key against what the leak adds. */
public record TableTracer(List<Column> columns, List<Master> masters) {
  /** Each key is tested twice: on the rows matched beyond doubt, and on all matched rows. */
  public static final int TESTS = 2;

  private static final double SURE_CONFIDENCE = 0.9;

  public Trace trace(List<Candidate> candidates, Leak leak, double bound) throws IOException {
    Scoreboard scores = new Scoreboard(bound);
    LeakSample sample = LeakSample.read(leak, columns);
    List<Match> rows = new RowAligner(columns, masters, sample).align();
    if (mayHideRows(sample, rows)) {
      sample = LeakSample.read(leak, columns, new RowBloomFilter(columns, masters)::priority);
      rows = new RowAligner(columns, masters, sample).align();
    }
    Residuals all = new Residuals(columns, rows);
    Residuals sure = new Residuals(columns, sureOf(rows));
    List<Integer> matched = matchedMasters(rows);
    for (Candidate candidate : candidates) {
      List<Integer> own =
          matched.stream().filter(m -> candidate.received().test(masters.get(m).id())).toList();
      if (!own.isEmpty()) {
        BitSet received = new BitSet();
        own.forEach(received::set);
        List<GaussianPattern> patterns =
            columns.stream().map(column -> column.pattern(candidate.key())).toList();
        scores.add(
            candidate.id(),
            ids(own),
            sure.logChance(patterns, received),
            all.logChance(patterns, received));
      }
    }
    return scores.toTrace(
        new Trace.Matched("rows", rows.size(), sample.rows().size(), ids(matched)),
        notes(sample, rows.size(), all));
  }

  /** Whether foreign rows may have crowded genuine ones out of the sample or the column search. */
  private static boolean mayHideRows(LeakSample sample, List<Match> rows) {
    int size = sample.rows().size();
    boolean searched = size > ColumnFinder.PROBED_ROWS && sample.named().contains(CsvHeader.ABSENT);
    return (sample.partial() || searched) && 2 * Match.bestAgreeing(rows).size() < size;
  }

  private static List<Match> sureOf(List<Match> rows) {
    return Match.bestAgreeing(rows).stream()
        .filter(row -> row.confidence() >= SURE_CONFIDENCE)
        .toList();
  }

  /** The positions of the masters that hold a matched row, those with the most first. */
  private List<Integer> matchedMasters(List<Match> rows) {
    int[] counts = new int[masters.size()];
    rows.forEach(row -> row.masters().stream().forEach(m -> counts[m]++));
    return IntStream.range(0, counts.length)
        .filter(m -> counts[m] > 0)
        .boxed()
        .sorted(Comparator.comparingInt(m -> -counts[m]))
        .toList();
  }

  private List<Long> ids(List<Integer> positions) {
    return positions.stream().map(m -> masters.get(m).id()).toList();
  }

  private List<String> notes(LeakSample sample, int found, Residuals all) {
    List<String> notes = new ArrayList<>();
    if (sample.partial()) {
      notes.add("The leak is large, so a sample of " + sample.rows().size() + " rows was used.");
    }
    if (sample.rows().isEmpty()) {
      notes.add(
          "No cell of the leak is a number. Check that it is a table with commas, semicolons, tabs"
              + " or bars between its cells.");
    } else if (found == 0) {
      notes.add("No row of the leak resembles a row of a dataset in the columns " + columns + ".");
    } else {
      notes.add(
          "%s of %s different rows match a dataset, with %s different marked values."
              .formatted(found, sample.rows().size(), all.size()));
      if (all.size() > 0 && all.areAllZero()) {
        notes.add("The values are the master's own: the leak carries no mark.");
      }
    }
    return notes;
  }
}
