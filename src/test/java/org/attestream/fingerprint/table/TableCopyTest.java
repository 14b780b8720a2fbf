package org.attestream.fingerprint.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.attestream.fingerprint.Assessment;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.Mark;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.Trace;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.fingerprint.internal.format.CsvScanner;
import org.attestream.fingerprint.internal.format.Decimal;
import org.attestream.record.Json;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TableCopyTest {
  private static final Fingerprint POSITIONS = Tables.marking("0.0005", "LAT", "LON");

  private Tables tables;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    tables = new Tables(folder);
  }

  private String copy(Fingerprint fingerprint, String master) throws IOException {
    return new String(Tables.copy(fingerprint, tables.master(master), 0), UTF_8);
  }

  @Test
  void goldenCopyIsMadeAgainAndTraced() throws IOException {
    Path golden = Path.of("src/test/resources/golden/table-v1");
    Mark mark = Mark.parse(Json.parse(Files.readAllBytes(golden.resolve("mark.json"))));
    Master master = Master.of(1, golden.resolve("master.csv"));
    Path copy = golden.resolve("copy-7.csv");

    assertThat(copy).hasBinaryContent(Tables.copy(mark.fingerprint(), master, 7));
    Trace trace = mark.fingerprint().trace(List.of(master), Tables.pool(50), Leak.of(copy), 1e-6);
    assertThat(trace.accused()).containsExactly("7");
  }

  @Test
  void randomTablesKeepEveryByteButTheMarkedValues() throws IOException {
    List<String> fillers =
        List.of("", "007", " x ", "\"a,b;\tc|\"", "\"two\r\nlines \"\"q\"\"\"", "é", "5\" pipe");
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed);
      String separator = List.of(",", ";", "\t", "|").get(seed % 4);
      String end = List.of("\n", "\r\n", "\r").get(seed % 3);
      String encoding =
          List.of("UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252", "UTF-8").get(seed % 5);
      StringBuilder text = new StringBuilder();
      text.append(encoding.startsWith("UTF") && random.nextBoolean() ? "\uFEFF" : "");
      text.append(random.nextBoolean() ? "Daily positions" + end + end : "");
      text.append(String.join(separator, "\"lon\"", "note", " Lat ", "more"));
      for (int row = seed % 10 == 0 ? 5000 : 20; row > 0; row--) {
        String quote = random.nextBoolean() ? "\"" : " ";
        text.append(random.nextInt(9) == 0 ? end + end : end)
            .append(
                String.join(
                    separator,
                    quote + "-74.5" + (1000 + random.nextInt(8000)) + quote,
                    fillers.get(random.nextInt(fillers.size())),
                    random.nextInt(9) == 0 ? "n/a" : "40.5" + (1000 + random.nextInt(8000)),
                    fillers.get(random.nextInt(fillers.size()))));
      }
      text.append(random.nextBoolean() ? end : "");
      byte[] master = text.toString().getBytes(Charset.forName(encoding));

      byte[] copy = Tables.copy(POSITIONS, tables.master(1, master), seed);

      assertThat(copy).isNotEqualTo(master);
      assertThat(masked(copy)).as("seed %d", seed).isEqualTo(masked(master));
    }
  }

  private static String masked(byte[] file) {
    return new String(file, StandardCharsets.ISO_8859_1).replaceAll("\\.\0?5(\0?\\d){4}", "#");
  }

  @Test
  void noiseHasTheChosenSigmaAndNoBias() throws IOException {
    List<String> master = Tables.positions(1, 5000);
    List<String> copy = Tables.lines(POSITIONS, tables.master(1, master), 3);
    double[] moves =
        IntStream.range(1, master.size())
            .mapToDouble(i -> (last(copy.get(i)) - last(master.get(i))) / 0.0005)
            .toArray();

    assertThat(Arrays.stream(moves).average().orElseThrow()).isBetween(-0.05, 0.05);
    assertThat(Arrays.stream(moves).map(x -> x * x).average().orElseThrow()).isBetween(0.93, 1.07);
  }

  private static double last(String line) {
    return Double.parseDouble(line.substring(line.lastIndexOf(',') + 1));
  }

  @Test
  void aValueGetsTheSameNoiseWhateverItsRowSpellingNeighbourOrDataset() throws IOException {
    List<String> monday = copy(POSITIONS, "LON,LAT\n1,40.5\n2,40.50\n3,4.05e1").lines().toList();
    List<String> tuesday = copy(POSITIONS, "x,LON,LAT\ny,4,+40.5").lines().toList();

    assertThat(monday.subList(1, 4).stream().map(TableCopyTest::last))
        .containsOnly(last(tuesday.get(1)))
        .doesNotContain(40.5);
  }

  @Test
  void markedValuesStayInRangeAndOthersAreLeftAlone() throws IOException {
    String json =
        "{\"type\":\"table\",\"columns\":[{\"name\":\"v\",\"sigma\":\"0.5\",\"min\":\"0.004\","
            + "\"max\":\"0.996\"}]}";
    Fingerprint ranged = Mark.parse(Json.parse(json.getBytes(UTF_8))).fingerprint();
    String untouched = "v\n91\n\nNaN\n-1\n1e300\n";
    String inside =
        IntStream.range(10, 99).mapToObj(n -> "0." + n).collect(Collectors.joining("\n"));

    String copy = copy(ranged, untouched + inside);

    assertThat(copy).startsWith(untouched);
    assertThat(copy.substring(untouched.length()).lines().map(Double::valueOf))
        .allSatisfy(value -> assertThat(value).isBetween(0.004, 0.996))
        .contains(0.01, 0.99);
  }

  @Test
  void decimalCommasGiveTheSameValuesAsPoints() throws IOException {
    String points = copy(POSITIONS, "LAT;LON\n40.25;-74\n");

    assertThat(copy(POSITIONS, "LAT;LON\n40,25;-74\n")).isEqualTo(points.replace('.', ','));
    assertThat(copy(POSITIONS, "LAT,LON\n\"40,25\",-74\n"))
        .matches("LAT,LON\n\"40,\\d{5}\",\"-7\\d,\\d{5}\"\n");
  }

  @ParameterizedTest
  @CsvSource({"windows-1252,Höhe", "Shift_JIS,緯度", "windows-1251,Широта", "UTF-16,緯度"})
  void aNameIsFoundInAnyCodePage(String encoding, String name) throws IOException {
    Master master = tables.master(1, ("id," + name + "\n1,2.5\n").getBytes(encoding));

    assertThat(new String(Tables.copy(Tables.marking("0.01", name), master, 0), encoding))
        .matches("id," + name + "\n1,2\\.\\d{4}\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                             | the file is empty
          LAT,LON/                       | no values
          LAT,lng/1,2                    | no column "LON"; row 1 has "LAT", "lng"
          a,b/1,2                        | no column "LAT"; row 1 has "a", "b"
          LAT,LON,LAT/1,2,3              | two columns are named "LAT"
          LAT,LON/1,2/3,4,5              | row 3: it has 3 cells
          LAT,LON/1.5,2/"3,4/5,6         | row 3: a quote is opened
          LAT,LON/north,2                | row 2 has "north"
          LAT;LON/1.5;2/3,25;4           | row 3: column "LAT" has "3,25"
          LAT,LON/"1,234",2              | row 2: "1,234" may have a decimal mark or a thousands
          """)
  void anUnusableMasterIsRefusedWithThePlace(String text, String message) throws IOException {
    Master master = tables.master(text.replace('/', '\n'));

    assertThatThrownBy(() -> POSITIONS.assess(master))
        .isInstanceOf(UnusableFile.class)
        .hasMessageContaining(message);
    assertThatThrownBy(() -> Tables.copy(POSITIONS, master, 0)).hasMessageContaining(message);
  }

  @Test
  void aStrayNulIsKeptButABinaryFileIsRefused() throws IOException {
    byte[] binary = new byte[5000];
    new Random(1).nextBytes(binary);

    assertThat(copy(POSITIONS, "LAT,LON,x\n1.5,2.5,a\0b\n")).endsWith(",a\0b\n");
    assertThatThrownBy(() -> POSITIONS.assess(tables.master(1, binary)))
        .hasMessageContaining("not text");
  }

  @Test
  void aWorkbookAndAnEndlessRowAreRefused() throws IOException {
    Master endless = tables.master("LAT,LON\n1.5,\"" + "x".repeat(CsvScanner.MAX_ROW_CHARS + 9));

    assertThatThrownBy(() -> POSITIONS.assess(tables.master("PK\3\4...")))
        .hasMessageContaining("save it as CSV");
    assertThatThrownBy(() -> POSITIONS.assess(endless)).hasMessageContaining("row 2: it has over");
  }

  @Test
  void theAssessmentWarnsOfAWeakMark() throws IOException {
    Assessment weak = POSITIONS.assess(tables.master("LAT,LON\n1.5,2.5\n1.5,?\n"));
    Assessment sound = POSITIONS.assess(tables.master(1, Tables.positions(1, 500)));

    assertThat(String.join(" ", weak.notes()))
        .contains("rounding a copy removes", "too few to trace even", "row 3 has \"?\"");
    assertThat(weak.figures()).containsEntry("markedValues", 3L).containsEntry("skippedValues", 1L);
    assertThat(String.join(" ", sound.notes())).doesNotContain("rounding", "too few", "unmarked");
  }

  @Test
  void numbersAreReadAsTheJdkReadsThem() {
    Random random = new Random(1);
    Decimal number = new Decimal();
    for (int i = 0; i < 20_000; i++) {
      BigDecimal exact = BigDecimal.valueOf(random.nextLong() >> random.nextInt(60), i % 40 - 8);
      String text = i % 3 == 0 ? exact.toString() : exact.toPlainString();

      assertThat(number.parse(text.toCharArray(), 0, text.length())).isTrue();
      assertThat(number.value()).isEqualTo(Double.parseDouble(text));
    }
    assertThat(List.of("-", ".", "1e", "1e+", "e5", "1.2.3", "1,234.5", "0x1F", "1e999", "1d"))
        .noneMatch(text -> number.parse(text.toCharArray(), 0, text.length()));
  }
}
