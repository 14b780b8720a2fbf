package org.attestream.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.attestream.record.Hash;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolderHashTest {
  /** From the commands in the consumer's guide, not from this code. */
  private static final String GOLDEN =
      "28cc0f0c837733aa72d53440c57b0cd078dffeb973adeeb3063f9d90eff875cd";

  @TempDir Path folder;

  @BeforeEach
  void fill() throws IOException {
    Files.createDirectory(folder.resolve("a"));
    Map<String, String> files =
        Map.of(
            "a/b",
            "weights",
            "a-b",
            "config",
            "B",
            "upper",
            "empty",
            "",
            ".h",
            "hidden",
            "new\nline\\ x",
            "odd");
    for (Map.Entry<String, String> file : files.entrySet()) {
      Files.writeString(folder.resolve(file.getKey()), file.getValue());
    }
    Files.createSymbolicLink(folder.resolve("link"), Path.of("a/b"));
  }

  @Test
  void versionOneNeverChanges() throws IOException {
    assertThat(FolderHash.of(folder)).hasToString("0x" + GOLDEN);
    assertThat(FolderHash.of(folder.resolve("a/.."))).hasToString("0x" + GOLDEN);
  }

  @Test
  void namesAndContentCountAndEmptyFoldersDoNot() throws IOException {
    Files.createDirectory(folder.resolve("nothing"));
    assertThat(FolderHash.of(folder)).hasToString("0x" + GOLDEN);
    Files.move(folder.resolve("B"), folder.resolve("C"));
    Hash renamed = FolderHash.of(folder);
    Files.writeString(folder.resolve("C"), "other");
    assertThat(List.of(Hash.parse("0x" + GOLDEN), renamed, FolderHash.of(folder)))
        .doesNotHaveDuplicates();
  }

  @Test
  void whatCannotBeHashedIsNamed() throws IOException {
    Path nothing = Files.createDirectory(folder.resolve("nothing"));
    Files.createFile(nothing.resolve("empty"));
    assertThatThrownBy(() -> FolderHash.of(nothing)).hasMessageContaining("holds no data");
    Path link = Files.createSymbolicLink(folder.resolve("bad"), Path.of("missing"));
    assertThatThrownBy(() -> FolderHash.of(folder)).hasMessageContaining("bad is a broken link");
    Files.delete(link);
    Files.createSymbolicLink(link, Path.of("."));
    assertThatThrownBy(() -> FolderHash.of(folder)).hasMessageContaining("bad links to a folder");
  }
}
