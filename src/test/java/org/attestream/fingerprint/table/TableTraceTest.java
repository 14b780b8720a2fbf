package org.attestream.fingerprint.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.Trace;
import org.junit.jupiter.api.Test;

class TableTraceTest extends TableTraceFixture {
  @Test
  void aSpreadsheetsResaveScoresAsTheCleanExcerpt() throws IOException {
    Master master = tables.master(1, Tables.positions(1, 500));
    List<String> clean = Tables.excerpt(Tables.lines(POSITIONS, master, 4), 40, random);
    String resaved =
        "Export\r\n\r\n"
            + String.join("\r\n", clean)
                .toLowerCase(Locale.ROOT)
                .replace(',', ';')
                .replace('.', ',')
                .replace("\n00", "\n");
    Trace expected = trace(POSITIONS, master, clean);

    assertThat(expected.accused()).containsExactly("4");
    for (String encoding : List.of("UTF-16", "UTF-16LE", "windows-1252")) {
      Leak leak = tables.leak(resaved.getBytes(encoding));
      assertThat(POSITIONS.trace(List.of(master), POOL, leak, 1e-6)).isEqualTo(expected);
    }
  }

  @Test
  void bareColumnsAreFoundWhenRenamedSwappedOrAlone() throws IOException {
    Master master = tables.master(1, Tables.positions(1, 500));
    List<String> copy = Tables.lines(POSITIONS, master, 4);
    List<String> swapped =
        Tables.excerpt(copy, 100, random).stream()
            .map(line -> line.replaceAll(".*,(.*),(.*)", "$2,$1").replace("L", "x"))
            .toList();
    List<String> alone = copy.stream().map(line -> line.replaceAll(",[^,]*$", "")).toList();

    assertThat(trace(POSITIONS, master, noisy(swapped, 1)).accused()).containsExactly("4");
    assertThat(trace(POSITIONS, master, alone).accused()).containsExactly("4");
  }

  @Test
  void aLeakIsFoundAmongDatasetsAndCountsOnlyAgainstThoseWhoReceivedThem() throws IOException {
    List<Master> masters = new ArrayList<>();
    for (int id = 10; id < 15; id++) {
      masters.add(tables.master(id, Tables.positions(id, 100)));
    }
    List<String> lines = new ArrayList<>(Tables.lines(POSITIONS, masters.get(3), 4).subList(0, 30));
    lines.addAll(Tables.lines(POSITIONS, masters.get(1), 4).subList(0, 20));
    Leak leak = tables.leak(lines);
    Candidate ofOthers = new Candidate("4", Tables.key(4), id -> id != 11 && id != 13);
    Candidate ofOne = new Candidate("4", Tables.key(4), id -> id == 11);

    Trace trace = POSITIONS.trace(masters, POOL, leak, 1e-6);

    assertThat(trace.accused()).containsExactly("4");
    assertThat(trace.matched()).isEqualTo(new Trace.Matched("rows", 48, 48, List.of(13L, 11L)));
    assertThat(POSITIONS.trace(masters, List.of(ofOthers), leak, 1e-6).ranking()).isEmpty();
    Trace.Ranked partly = POSITIONS.trace(masters, List.of(ofOne), leak, 1e-6).ranking().get(0);
    assertThat(partly.masters()).containsExactly(11L);
    assertThat(partly.score()).isLessThan(trace.ranking().get(0).score());
  }

  @Test
  void repeatedValuesCountOnce() throws IOException {
    List<String> once = Tables.positions(1, 8);
    List<String> often = new ArrayList<>(once);
    for (int i = 0; i < 400; i++) {
      often.add("again" + i + once.get(1 + i % 8));
    }
    List<Double> scores = new ArrayList<>();
    for (List<String> lines : List.of(once, often)) {
      Master master = tables.master(1, lines);
      Trace trace = trace(POSITIONS, master, Tables.lines(POSITIONS, master, 4));
      scores.add(trace.ranking().get(0).score());
    }

    assertThat(scores.get(1) - scores.get(0)).isBetween(-1e-6, 1e-6);
  }

  @Test
  void aLeakMixedWithForeignRowsAndLargerThanTheSampleIsTraced() throws IOException {
    Master master = tables.master(1, Tables.positions(1, 300));
    List<String> lines = new ArrayList<>(Tables.lines(POSITIONS, master, 4));
    lines.addAll(Tables.positions(50, 15_000));

    Trace trace = trace(POSITIONS, master, lines);

    assertThat(trace.accused()).containsExactly("4");
    assertThat(trace.matched().total()).isEqualTo(10_000);
  }

  @Test
  void anUntouchedExcerptFitsItsPatternUpToRoundingHoweverTheColumnsScatter() throws IOException {
    Master master = tables.master(1, Tables.positions(1, 100));
    List<String> copy = Tables.lines(POSITIONS, master, 4);

    for (int trial = 0; trial < 20; trial++) {
      Trace trace = trace(POSITIONS, master, Tables.excerpt(copy, 10, random));
      assertThat(trace.ranking().get(0).score()).isGreaterThan(10);
    }
  }

  @Test
  void columnsAreFoundWhenRenamedAndShiftedOutOfTheMastersRange() throws IOException {
    Master master = tables.master(1, Tables.positions(1, 300));
    List<String> excerpt = Tables.excerpt(Tables.lines(POSITIONS, master, 4), 30, random);
    List<String> lines = new ArrayList<>(Tables.alter(excerpt, 6, value -> value + 7));
    lines.set(0, "a,b,c,d");

    assertThat(trace(POSITIONS, master, lines).accused()).containsExactly("4");
  }

  @Test
  void twoSplicedCopiesAccuseBoth() throws IOException {
    Master master = tables.master(1, Tables.positions(1, 300));
    List<String> lines = new ArrayList<>(Tables.lines(POSITIONS, master, 4).subList(0, 150));
    lines.addAll(Tables.lines(POSITIONS, master, 9).subList(150, 300));

    assertThat(trace(POSITIONS, master, lines).accused()).containsExactlyInAnyOrder("4", "9");
  }
}
