package org.attestream.evidence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LayoutTest {
  @TempDir Path folder;

  private Path zip(String name, byte[] content) throws IOException {
    Path file = folder.resolve("bundle.zip");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      zip.putNextEntry(new ZipEntry(name));
      zip.write(content);
    }
    return file;
  }

  @Test
  void unpacksOnlyABundlesOwnNamesAndOnlySoFar() throws IOException {
    Path out = folder.resolve("out");
    Layout.unpack(zip("masters/12.csv", new byte[] {1}), out);
    assertThat(out.resolve("masters/12.csv")).hasBinaryContent(new byte[] {1});
    assertThatThrownBy(() -> Layout.unpack(zip("../leak.csv", new byte[1]), out))
        .hasMessageContaining("../leak.csv");
    assertThat(folder.resolve("leak.csv")).doesNotExist();
    assertThatThrownBy(() -> Layout.unpack(zip("leak", new byte[1 << 20]), out))
        .hasMessageContaining("20 times");
  }
}
