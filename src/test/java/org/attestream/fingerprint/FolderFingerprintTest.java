package org.attestream.fingerprint;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolderFingerprintTest {
  private static final String TABLE =
      "{\"type\":\"table\",\"columns\":[{\"name\":\"LAT\",\"sigma\":\"0.001\"}]}";
  private static final String ROWS =
      IntStream.range(0, 300)
          .mapToObj(i -> "s" + i + ",40." + (10_000 + i) + "\n")
          .collect(Collectors.joining("", "id,LAT\n", ""));
  private static final String PROSE = "It is not the colour that we do not like.\n";

  @TempDir Path folder;
  private final List<Master> files = new ArrayList<>();

  private Path add(String name, String text) throws IOException {
    Path path = Files.writeString(folder.resolve("file" + files.size()), text);
    files.add(new Master(0, name, Hash.sha256((name + text).getBytes(UTF_8)), () -> path));
    return path;
  }

  private FolderFingerprint.Selection assess(String mark) throws IOException {
    return new FolderFingerprint(Mark.parse(Json.parse(mark.getBytes(UTF_8))).fingerprint())
        .assess(files.size(), files::get);
  }

  private List<String> marked(FolderFingerprint.Selection selection) {
    return selection.marked().stream().mapToObj(file -> files.get(file).name()).toList();
  }

  @Test
  void shardsAreMarkedAndEveryOtherFileIsAccountedFor() throws IOException {
    for (String name :
        List.of("license_plates.csv", "part-00000", "README", ".cache/a.csv", "notes.md")) {
      add(name, ROWS);
    }
    add("tiny.csv", "id,LAT\na,1.5\n");
    add("metadata.json", "{\"LAT\": 40.5}");
    add("labels.csv", "id,label\na,cat\n");
    add("empty.csv", "");
    add("old.csv.gz", "packed");
    FolderFingerprint.Selection selection = assess(TABLE);
    assertThat(marked(selection)).containsExactly("license_plates.csv", "part-00000", "tiny.csv");
    assertThat(selection.exact().cardinality()).isEqualTo(10);
    assertThat(String.join("\n", selection.assessment().notes()))
        .contains(
            "3 of 10",
            "lack what the feed marks (2): \"labels.csv\", \"empty.csv\"",
            "(1): \"old.csv.gz\"",
            "on their own (1): \"tiny.csv\"",
            "(4): \"README\"",
            "601 values in 601 rows");
  }

  @Test
  void damagedShardsAreNamedTogether() throws IOException {
    add("a.csv", ROWS + "\"open");
    add("b.csv", ROWS);
    add("c.parquet", "<html>Not found</html>");
    add("d.jsonl", "{\"LAT\": 1.5}\n{\"LAT\": ");
    assertThatThrownBy(() -> assess(TABLE))
        .isInstanceOf(UnusableFile.class)
        .hasMessageContainingAll("3 of the folder's files", "a.csv", "c.parquet", "d.jsonl");
  }

  @Test
  void aMisspeltColumnIsGivenAsTheCause() throws IOException {
    add("a.csv", ROWS);
    assertThatThrownBy(() -> assess(TABLE.replace("LAT", "LTA")))
        .hasMessageContainingAll("no file of the folder", "no column \"LTA\"", "\"LAT\"");
  }

  @Test
  void licencesKeepTheirWordsAndArchivesAreOpened() throws IOException {
    for (String name :
        List.of(
            "README.md",
            "LICENSE-APACHE-2.0.txt",
            "THIRD_PARTY_NOTICES.md",
            "DATASET_CARD.md",
            "SHA256SUMS",
            "notice-0001.txt",
            "story.md")) {
      add(name, PROSE);
    }
    for (String name : List.of("more.zip", "report.docx")) {
      try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(add(name, "")))) {
        zip.putNextEntry(new ZipEntry("a.txt"));
        zip.write(PROSE.getBytes(UTF_8));
      }
    }
    FolderFingerprint.Selection selection = assess("{\"type\":\"document\"}");
    assertThat(marked(selection)).containsExactly("notice-0001.txt", "story.md", "more.zip");
    assertThat(selection.exact().nextClearBit(0)).isEqualTo(7);
    assertThat(selection.assessment().notes()).contains("Members of ZIP archives marked: 1 of 1.");
  }

  @Test
  void masksAreNeverMarked() throws IOException {
    add("masks/1.png", "any");
    assertThatThrownBy(() -> assess("{\"type\":\"image\"}"))
        .hasMessageContaining("named as masks or labels");
  }
}
