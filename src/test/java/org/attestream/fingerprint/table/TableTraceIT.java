package org.attestream.fingerprint.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.attestream.Shared;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.Trace;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableTraceIT extends TableTraceFixture {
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
