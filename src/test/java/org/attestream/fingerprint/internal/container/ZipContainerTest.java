package org.attestream.fingerprint.internal.container;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ZipContainerTest {
  @TempDir Path folder;

  private LocalFile zip(int members) throws IOException {
    Path path = folder.resolve("master.zip");
    try (ZipOutputStream zip =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(path)))) {
      for (int i = 0; i < members; i++) {
        ZipEntry entry = new ZipEntry(i + ".txt");
        entry.setMethod(ZipEntry.STORED);
        entry.setSize(0);
        entry.setCrc(0);
        zip.putNextEntry(entry);
      }
    }
    return new LocalFile("master.zip", path);
  }

  @Test
  void aZip64ArchiveIsCopiedWholeAndRefusedByItsEndRecordPastTheLimit() throws IOException {
    LocalFile master = zip(65_600);
    Path copy = folder.resolve("copy.zip");
    try (Container archive = Container.open(master).orElseThrow();
        OutputStream out = new BufferedOutputStream(Files.newOutputStream(copy))) {
      archive.writeCopy(entry -> Optional.of(("at " + entry.position()).getBytes(UTF_8)), out);
      assertThat(archive.entries().get(300).name()).isEqualTo("300.txt");
      assertThat(archive.entries().get(65_599).bytes(1)).isEmpty();
    }
    try (ZipFile read = new ZipFile(copy.toFile())) {
      assertThat(read.size()).isEqualTo(65_600);
      assertThat(read.getInputStream(read.getEntry("65599.txt"))).hasContent("at 65599");
    }

    byte[] bytes = Files.readAllBytes(master.path());
    int end = new String(bytes, ISO_8859_1).lastIndexOf("PK\6\6");
    ByteBuffer.wrap(bytes)
        .order(LITTLE_ENDIAN)
        .putLong(end + 32, ZipContainer.MAX_MEMBERS + 1)
        .putLong(end + 40, 60_000_000);
    Files.write(master.path(), bytes);
    assertThatThrownBy(() -> Container.open(master)).hasMessageContaining("1000000 members");
  }

  @Test
  void aLargeArchiveWhoseMembersOverlapIsRefused() throws IOException {
    LocalFile master = zip(3);
    byte[] bytes = Files.readAllBytes(master.path());
    String text = new String(bytes, ISO_8859_1);
    for (int at = text.indexOf("PK\1\2"); at > 0; at = text.indexOf("PK\1\2", at + 1)) {
      ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN).putInt(at + 20, 200).putInt(at + 24, -2);
    }
    Files.write(master.path(), bytes);
    assertThatThrownBy(() -> Container.open(master)).hasMessageContaining("overlap");
  }

  @Test
  void aHeapThatIsTooSmallIsToldItsFix() throws IOException {
    LocalFile master = zip(1);
    assertThatThrownBy(() -> new HeapBudget(256 << 20).require(master, 500))
        .hasMessageContaining("JAVA_OPTS=-Xmx1024m");
  }
}
