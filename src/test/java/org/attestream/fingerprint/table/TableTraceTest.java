package org.attestream.fingerprint.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.attestream.Shared;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.Trace;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableTraceTest {
  private static final double SIGMA = 0.0005;
  private static final Fingerprint POSITIONS = Tables.marking("0.0005", "LAT", "LON");
  private static final List<Candidate> POOL = Tables.pool(50);

  private final Random random = new Random(1);
  private Tables tables;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    tables = new Tables(folder);
  }

  private Trace trace(Fingerprint fingerprint, Master master, List<String> leak)
      throws IOException {
    return fingerprint.trace(List.of(master), POOL, tables.leak(leak), 1e-6);
  }

  private List<String> noisy(List<String> lines, double sigmas) {
    return Tables.alter(lines, 6, value -> value + sigmas * SIGMA * random.nextGaussian());
  }

  @ParameterizedTest
  @CsvSource({"airports.csv,latitude,longitude", "harbor-ais.csv,LAT,LON"})
  void alteredExcerptsOfRealTablesAccuseTheirConsumerAlone(String file, String lat, String lon)
      throws IOException {
    Fingerprint fingerprint = Tables.marking("0.0005", lat, lon);
    Master master = Master.of(1, Shared.file("data/tables/" + file));
    for (int consumer = 0; consumer < 3; consumer++) {
      List<String> copy = Tables.lines(fingerprint, master, consumer);
      Map<String, List<String>> leaks = new LinkedHashMap<>();
      leaks.put("10 rows", Tables.excerpt(copy, 10, random));
      leaks.put("no header", Tables.excerpt(copy, 20, random).subList(1, 21));
      leaks.put("rounded", Tables.alter(Tables.excerpt(copy, 60, random), 3, value -> value));
      leaks.put("shifted", Tables.alter(Tables.excerpt(copy, 60, random), 6, value -> value + 0.3));
      leaks.put("noisy", noisy(Tables.excerpt(copy, 200, random), 2));
      for (Map.Entry<String, List<String>> leak : leaks.entrySet()) {
        assertThat(trace(fingerprint, master, leak.getValue()).accused())
            .as(leak.getKey())
            .containsExactly(String.valueOf(consumer));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"airports.csv,latitude,longitude", "harbor-ais.csv,LAT,LON"})
  void leaksOfNobodyInThePoolAccuseNobody(String file, String lat, String lon) throws IOException {
    Fingerprint fingerprint = Tables.marking("0.0005", lat, lon);
    Master master = Master.of(1, Shared.file("data/tables/" + file));
    List<String> original = Files.readAllLines(master.path());
    List<String> weather =
        Files.readAllLines(Shared.file("data/tables/seattle-weather-hourly-normals.csv"));

    Trace ofMaster = trace(fingerprint, master, original);
    Trace ofOutsider = trace(fingerprint, master, Tables.lines(fingerprint, master, 99));
    Trace ofUnrelated = trace(fingerprint, master, weather);

    assertThat(ofMaster.accused()).isEmpty();
    assertThat(ofMaster.notes()).anyMatch(note -> note.contains("the master's own"));
    assertThat(ofOutsider.accused()).isEmpty();
    assertThat(ofOutsider.ranking()).hasSize(50);
    assertThat(ofOutsider.matched().found()).isEqualTo(ofOutsider.matched().total());
    assertThat(ofUnrelated.accused()).isEmpty();
    assertThat(trace(fingerprint, master, noisy(original, 1)).accused()).isEmpty();
  }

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

  @ParameterizedTest
  @CsvSource({"LAT,LON,0", "x,y,0", "x,y,0.3"})
  void aFewRowsBuriedInAHugeLeakAreFound(String first, String second, double shift)
      throws IOException {
    Master master = tables.master(1, Tables.positions(1, 300));
    List<String> genuine = Tables.excerpt(Tables.lines(POSITIONS, master, 4), 8, random);
    List<String> lines = new ArrayList<>(Tables.alter(genuine, 6, value -> value + shift));
    lines.set(0, "id,place," + first + "," + second);
    lines.addAll(Tables.positions(50, 40_000).subList(1, 40_001));

    Trace trace = trace(POSITIONS, master, lines);

    assertThat(trace.accused()).containsExactly("4");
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

  /** With an exact law, 1% of innocent keys fall in the 1% tail: neither more nor fewer. */
  @ParameterizedTest
  @ValueSource(ints = {2, 5, 60})
  void innocentKeysReachATailAsOftenAsItsChanceSays(int rows) throws IOException {
    Master master = tables.master(1, Tables.positions(1, rows));
    List<String> outsider = Tables.lines(POSITIONS, master, -1);
    Leak leak = tables.leak(Tables.alter(outsider, 4, value -> value + SIGMA));

    Trace trace = POSITIONS.trace(List.of(master), Tables.pool(10_000), leak, 1e-6);

    assertThat(trace.ranking().stream().filter(one -> one.score() > 2.3263).count())
        .isBetween(65L, 135L);
    assertThat(trace.accused()).isEmpty();
  }
}
