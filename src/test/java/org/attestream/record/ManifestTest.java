package org.attestream.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ManifestTest {
  private static byte[] bytes(List<String> paths) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(Manifest.header());
    paths.forEach(path -> out.writeBytes(Manifest.line(Hash.sha256(path.getBytes(UTF_8)), path)));
    return out.toByteArray();
  }

  private static Manifest of(String... paths) {
    return Manifest.parse(
        ByteBuffer.wrap(bytes(Stream.of(paths).sorted(Manifest::comparePaths).toList())));
  }

  @Test
  void randomFoldersAreReadBackInByteOrder() {
    Random random = new Random(1);
    List<String> pieces =
        List.of("a", "b", ".x", "-", "/", " ", "\u00e9", "\uff5e", "\ud83d\udea2", "\ud83d\udea3");
    for (int round = 0; round < 200; round++) {
      List<String> paths =
          Stream.generate(
                  () ->
                      random
                          .ints(1 + random.nextInt(5), 0, pieces.size())
                          .mapToObj(pieces::get)
                          .collect(Collectors.joining()))
              .limit(20)
              .distinct()
              .sorted(Comparator.comparing(path -> path.getBytes(UTF_8), Arrays::compareUnsigned))
              .toList();

      Manifest manifest = Manifest.parse(ByteBuffer.wrap(bytes(paths)));

      assertThat(IntStream.range(0, manifest.size()).mapToObj(manifest::path)).isEqualTo(paths);
      assertThat(paths)
          .allMatch(
              path ->
                  manifest.hash(manifest.indexOf(path)).equals(Hash.sha256(path.getBytes(UTF_8))));
      assertThat(manifest.indexOf("absent")).isEqualTo(-1);
      assertThat(manifest.folderHash()).isEqualTo(Hash.sha256(bytes(paths)));
    }
  }

  @Test
  void damagedBytesAreRefusedOrGiveAnotherFolderHash() {
    byte[] whole = bytes(List.of("a/1.csv", "a/2.csv", "b"));
    Random random = new Random(2);
    int refused = 0;
    for (int round = 0; round < 2000; round++) {
      byte[] damaged =
          Arrays.copyOf(
              whole, random.nextInt(4) == 0 ? random.nextInt(whole.length) : whole.length);
      if (damaged.length == whole.length) {
        damaged[random.nextInt(damaged.length)] ^= (byte) (1 + random.nextInt(255));
      }
      try {
        Manifest manifest = Manifest.parse(ByteBuffer.wrap(damaged));
        IntStream.range(0, manifest.size()).forEach(manifest::hash);
        assertThat(manifest.folderHash()).isNotEqualTo(Hash.sha256(whole));
      } catch (Malformed e) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(1000);
  }

  @Test
  void aPathTwiceOrOutOfOrderIsRefused() {
    for (List<String> paths : List.of(List.of("a", "a"), List.of("b", "a"))) {
      assertThatThrownBy(() -> Manifest.parse(ByteBuffer.wrap(bytes(paths))))
          .hasMessageContaining("twice, or out of byte order");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "../x",
        "a/../../x",
        "..",
        ".",
        "/etc/passwd",
        "a//b",
        "a/",
        "a/./b",
        "a\\b",
        "C:x",
        "a\nb",
        "a\u001b[2J",
        ".\u200c./x"
      })
  void aPathThatLeavesItsFolderOrIsNoPlainNameIsRefused(String path) {
    assertThatThrownBy(of(path)::requireSafePaths).isInstanceOf(Malformed.class);
  }

  @ParameterizedTest
  @CsvSource({
    "a.csv,A.CSV",
    "Train/1,train/2",
    "caf\u00e9,cafe\u0301",
    "\u00c9,e\u0301",
    "stra\u00dfe,STRASSE",
    "x,x/y",
    "X,x/y",
    "ab,a\u200cb"
  })
  void namesThatWouldBeOneOnSomeFileSystemAreRefused(String one, String other) {
    of(one, "m").requireSafePaths();
    of(other, "m").requireSafePaths();

    assertThatThrownBy(of(one, other, "m", "x.1")::requireSafePaths)
        .hasMessageMatching(".*(letter case or Unicode form|both a file and a folder).*");
  }

  @Test
  void ordinaryNamesPassAndOverlongOnesDoNot() {
    of(
            ".gitattributes",
            "..data",
            "a b/c:d",
            "a.b",
            "a/1",
            "a/b/2",
            "a/c",
            "year=2026/part-0.parquet",
            "x".repeat(255))
        .requireSafePaths();

    assertThatThrownBy(of("x".repeat(256))::requireSafePaths).hasMessageContaining("255 bytes");
    assertThatThrownBy(of("x/".repeat(512) + "y")::requireSafePaths)
        .hasMessageContaining("1024 bytes");
  }
}
