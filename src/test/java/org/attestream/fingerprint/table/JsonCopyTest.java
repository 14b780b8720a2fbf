package org.attestream.fingerprint.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.UnusableFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonCopyTest {
  private static final Fingerprint POSITIONS = Tables.marking("0.0005", "lat", "lon");
  private static final String POINT =
      "{'type':'Feature','properties':{'mag':2.5},'geometry':{'type':'Point','coordinates':[10.5,20.5,30.5]}}";

  private Tables tables;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    tables = new Tables(folder);
  }

  private Master master(String json) throws IOException {
    return tables.master(json.replace('\'', '"'));
  }

  private String copy(Fingerprint fingerprint, String json) throws IOException {
    return new String(Tables.copy(fingerprint, master(json), 0), UTF_8).replace('"', '\'');
  }

  @Test
  void randomFilesKeepEveryByteButTheMarkedValues() throws IOException {
    List<String> fillers =
        List.of("null", "1E+2", "'é \\u00e9\\'}]'", "[]", "[{'a':1},{'a':2}]", "NaN", "-0.10");
    for (int seed = 0; seed < 36; seed++) {
      Random random = new Random(seed);
      String space = List.of("", " ", "\r\n\t").get(random.nextInt(3));
      String encoding = List.of("UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252").get(seed % 4);
      StringJoiner text =
          List.of(
                  new StringJoiner("\n"),
                  new StringJoiner("," + space, " [", "]\n"),
                  new StringJoiner(",", "{'n':[1],'rows':[", "],'next':null}"))
              .get(seed % 3);
      for (int row = seed % 7 == 0 ? 3000 : 20; row > 0; row--) {
        text.add(
            "{'LON':_' -74.5%s',_'x':%s,'at':{_'l\\u0061t'_:_40.5%s_}}"
                .replace("_", space)
                .formatted(
                    1000 + random.nextInt(8000),
                    fillers.get(random.nextInt(fillers.size())),
                    1000 + random.nextInt(8000)));
      }
      String mark = encoding.startsWith("UTF") && random.nextBoolean() ? "\uFEFF" : "";
      String master = mark + text.toString().replace('\'', '"');

      String copy =
          new String(
              Tables.copy(POSITIONS, tables.master(1, master.getBytes(encoding)), seed), encoding);

      assertThat(copy).isNotEqualTo(master);
      assertThat(copy.replaceAll("\\.5\\d{4}", "#"))
          .as("seed %d", seed)
          .isEqualTo(master.replaceAll("\\.5\\d{4}", "#"));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "lon,10.5",
    "LNG,10.5",
    "Longitude,10.5",
    "x,10.5",
    "geometry.coordinates.0,10.5",
    "geometry.coordinates[0],10.5",
    "lat,20.5",
    "latitude,20.5",
    "y,20.5",
    "coordinates[1],20.5",
    "depth,30.5",
    "z,30.5",
    "mag,2.5",
    "properties.mag,2.5",
    "features[].properties.mag,2.5"
  })
  void geoJsonAnswersToTheNamesPeopleGuess(String name, String value) throws IOException {
    String master = "{'type':'FeatureCollection','features':[" + POINT + "]}";

    assertThat(copy(Tables.marking("0.0005", name), master).replaceFirst("\\d+\\.\\d{5}", "#"))
        .isEqualTo(master.replace(value, "#"));
  }

  @Test
  void everyCornerMovesAndRingsStayClosed() throws IOException {
    String master =
        "{'type':'Feature','geometry':{'type':'GeometryCollection','geometries':[{'type':'Polygon','coordinates':[[[1.5,2],[3,4],[5,6],[1.50000000,2.0]]]},{'type':'LineString','coordinates':[[7,8],[9,10]]}]},'properties':{'mag':11}}";
    Fingerprint three = Tables.marking("0.0005", "lon", "lat", "mag");

    List<String> moved =
        Pattern.compile("\\d+\\.\\d{5}\\b")
            .matcher(copy(three, master))
            .results()
            .map(found -> found.group())
            .toList();

    assertThat(moved).hasSize(13);
    assertThat(moved.subList(6, 8)).isEqualTo(moved.subList(0, 2));
    assertThat(three.assess(master(master)).figures()).containsEntry("markedValues", 13L);
  }

  @Test
  void aValueThatAnotherCellGivesAwayIsPointedOut() throws IOException {
    Master master = master(POINT.replace("'mag':2.5", "'lat':20.5"));

    assertThat(String.join(" ", POSITIONS.assess(master).notes()))
        .contains("repeats column \"lat\"")
        .doesNotContain("repeats column \"lon\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          []                                        | no rows
          [{'lat':1,'lng':2}]                       | no column "lon"; the rows have "lat", "lng"
          {'a':{'lat':1},'b':{'lat':2},'lon':3}     | row 1: column "lat" could be "a.lat" or "b.lat"
          [{'lat':1,'lon':2},{'lat':1,'lat':2}]     | row 2: column "lat" could be
          [{'lat':1,'lon':2},{'lat':1 'lon':2}]     | line 1, near row 2: a comma or } is missing
          [{'lat':'1,234','lon':2}]                 | row 1: "1,234" in column "lat" may have
          [{'lat':true,'lon':2}]                    | row 1 has "true"
          """)
  void anUnusableMasterIsRefusedWithThePlace(String text, String message) throws IOException {
    Master master = master(text);

    assertThatThrownBy(() -> POSITIONS.assess(master))
        .isInstanceOf(UnusableFile.class)
        .hasMessageContaining(message);
    assertThatThrownBy(() -> Tables.copy(POSITIONS, master, 0)).hasMessageContaining(message);
  }

  @Test
  void endlessNestingIsRefused() throws IOException {
    Master master = master("[".repeat(100_000));

    assertThatThrownBy(() -> POSITIONS.assess(master)).hasMessageContaining("100 levels");
  }

  @Test
  void aHeaderInBracketsIsNotJson() throws IOException {
    assertThat(copy(POSITIONS, "[id],lat,lon\n{a},1,2"))
        .matches("\\[id],lat,lon\n\\{a},\\d\\.\\d{5},\\d\\.\\d{5}");
  }
}
