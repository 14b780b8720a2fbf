package org.attestream.fingerprint.document;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.attestream.Shared;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.Mark;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.record.Json;
import org.attestream.record.Malformed;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DocumentFingerprintTest {
  private static final Path GOLDEN = Path.of("src/test/resources/golden/document-v1");
  private static final Fingerprint PLAIN = parse("{\"type\":\"document\"}").fingerprint();
  private static final List<Candidate> POOL =
      IntStream.range(0, 50).mapToObj(n -> new Candidate("c" + n, key(n), id -> true)).toList();

  @TempDir Path folder;

  private static Mark parse(String json) {
    return Mark.parse(Json.parse(json.getBytes(UTF_8)));
  }

  private static MarkKey key(int consumer) {
    return MarkKey.derive("secret".getBytes(UTF_8), "c" + consumer);
  }

  private static String story() throws IOException {
    return Files.readString(Shared.file("data/documents/gilman-yellow-wallpaper.txt"));
  }

  private Master master(long id, byte[] bytes) throws IOException {
    return Master.of(id, Files.write(folder.resolve(id + ".txt"), bytes));
  }

  private static byte[] copy(Fingerprint fingerprint, Master master) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    fingerprint.writeCopy(master, key(7), out);
    return out.toByteArray();
  }

  private Leak leak(byte[] bytes) throws IOException {
    return Leak.of(Files.write(folder.resolve("leak"), bytes));
  }

  @Test
  void versionOneStillMakesTheSameCopy() throws IOException {
    Fingerprint fingerprint = parse(Files.readString(GOLDEN.resolve("mark.json"))).fingerprint();
    assertThat(new String(copy(fingerprint, Master.of(1, GOLDEN.resolve("master.md"))), UTF_8))
        .isEqualTo(Files.readString(GOLDEN.resolve("copy-7.md")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "windows-1252"})
  void anEncodingAndLineEndsSurviveAndDoNotChangeTheChoices(String name) throws IOException {
    Charset charset = Charset.forName(name);
    String expected =
        new String(copy(PLAIN, master(1, story().getBytes(UTF_8))), UTF_8).replace("\n", "\r\n");
    Master master = master(2, story().replace("\n", "\r\n").getBytes(charset));
    byte[] copy = copy(PLAIN, master);
    assertThat(copy).isEqualTo(expected.getBytes(charset));
    assertThat(PLAIN.trace(List.of(master), POOL, leak(copy), 1e-6).accused())
        .containsExactly("c7");
  }

  @Test
  void aStrayByteInUtf8IsKept() throws IOException {
    byte[] bytes = story().getBytes(UTF_8);
    bytes[0] = (byte) 0xE9;
    byte[] expected = copy(PLAIN, master(1, story().getBytes(UTF_8)));
    expected[0] = bytes[0];
    assertThat(copy(PLAIN, master(2, bytes))).isEqualTo(expected);
  }

  @Test
  void capitalsWithoutPunctuationStillAccuse() throws IOException {
    Master master = master(1, story().getBytes(UTF_8));
    String bare =
        new String(copy(PLAIN, master), UTF_8).toUpperCase(Locale.ROOT).replaceAll("[^A-Z]+", " ");
    assertThat(PLAIN.trace(List.of(master), POOL, leak(bare.getBytes(UTF_8)), 1e-6).accused())
        .containsExactly("c7");
  }

  @Test
  void aRepeatedPassageGetsOneChoiceAndCountsOnce() throws IOException {
    Master master =
        master(
            1,
            "We do not sail when the wind is from the north of the cape.\n"
                .repeat(500)
                .getBytes(UTF_8));
    byte[] copy = copy(PLAIN, master);
    assertThat(new String(copy, UTF_8).lines().distinct()).hasSize(1);
    assertThat(String.join(" ", PLAIN.assess(master).notes())).contains("1 sites", "too few");
    assertThat(PLAIN.trace(List.of(master), POOL, leak(copy), 1e-6).accused()).isEmpty();
  }

  @Test
  void onlyTheDatasetsReceivedCount() throws IOException {
    Master first = master(1, story().substring(0, 15_000).getBytes(UTF_8));
    Master second = master(2, story().getBytes(UTF_8));
    Leak leak = leak(new String(copy(PLAIN, second), UTF_8).substring(14_700).getBytes(UTF_8));
    for (long received : new long[] {1, 2}) {
      List<Candidate> one = List.of(new Candidate("c7", key(7), id -> id == received));
      assertThat(PLAIN.trace(List.of(first, second), one, leak, 1e-6).accused())
          .hasSize(received == 2 ? 1 : 0);
    }
  }

  @Test
  void membersTooShortAloneAccuseTogether() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (int part = 0; part < 12; part++) {
        zip.putNextEntry(new ZipEntry(part + ".txt"));
        zip.write(story().substring(800 * part, 800 * part + 800).getBytes(UTF_8));
      }
    }
    Master master = master(1, bytes.toByteArray());
    assertThat(PLAIN.assess(master).figures()).containsEntry("untraceable", 12);
    assertThat(PLAIN.trace(List.of(master), POOL, leak(copy(PLAIN, master)), 1e-6).accused())
        .containsExactly("c7");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "Shift_JIS"})
  void aProvidersPairsMarkJapanese(String charset) throws IOException {
    Fingerprint own =
        parse(
                """
                {"type":"document","equivalences":[["云う","言う"],["事","こと"],["ように","様に"],["ような","様な"],["しかし","けれども"]]}\
                """)
            .fingerprint();
    String text = Files.readString(Shared.file("data/documents/akutagawa-rashomon.ja.txt"));
    Master master = master(1, text.getBytes(Charset.forName(charset)));
    String rewrapped =
        new String(copy(own, master), Charset.forName(charset)).replaceAll("(.{30})", "$1\n");
    assertThat(PLAIN.assess(master).figures()).containsEntry("sites", 0L);
    assertThat(own.trace(List.of(master), POOL, leak(rewrapped.getBytes(UTF_8)), 1e-6).accused())
        .containsExactly("c7");
  }

  @Test
  void aClassCanBeSwitchedOff() throws IOException {
    Mark mark = parse("{\"type\":\"document\",\"without\":[\"Contractions\"]}");
    assertThat(Mark.parse(mark.toJson())).isEqualTo(mark);
    assertThat(mark.fingerprint().assess(master(1, story().getBytes(UTF_8))).figures())
        .containsEntry("contractions", 0L)
        .doesNotContainEntry("wording", 0L);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\"without\":[\"verbs\"]",
        "\"equivalences\":[[\"a\"]]",
        "\"equivalences\":[[\"a\",\"A\"]]",
        "\"equivalences\":[[\"ab\",\"a\\u200bb\"]]"
      })
  void badSettingsAreRefused(String field) {
    assertThatThrownBy(() -> parse("{\"type\":\"document\"," + field + "}"))
        .isInstanceOf(Malformed.class);
  }

  @Test
  void aBinaryFileIsRefusedAsMasterAndAsLeak() throws IOException {
    byte[] noise = new byte[5000];
    new Random(1).nextBytes(noise);
    assertThatThrownBy(() -> PLAIN.assess(master(1, noise)))
        .isInstanceOf(UnusableFile.class)
        .hasMessageContaining("not plain text");
    assertThatThrownBy(() -> PLAIN.trace(List.of(), POOL, leak(noise), 1e-6))
        .isInstanceOf(UnusableFile.class)
        .hasMessageContaining("not plain text");
  }
}
