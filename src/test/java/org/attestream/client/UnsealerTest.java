package org.attestream.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.attestream.record.Hash;
import org.attestream.record.SealKey;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UnsealerTest {
  private static final int SEGMENT = 4096;

  private final SealKey key = SealKey.random();

  @TempDir Path folder;

  private static byte[] data(int size) {
    byte[] data = new byte[size];
    new Random(size).nextBytes(data);
    return data;
  }

  private Hash move(SealKey with, byte[] data) throws IOException {
    try (FileChannel from = Trees.openFile(folder.resolve("sealed"));
        FileChannel to = Trees.openFile(folder.resolve("plain"))) {
      return new Unsealer().move(from, with, to, Hash.sha256(data), SEGMENT);
    }
  }

  @Test
  void theSealedFileEmptiesIntoThePlainOne() throws Exception {
    for (int size : List.of(0, 1, SEGMENT, SEGMENT + 1, 3 * SEGMENT, 300_001)) {
      byte[] data = data(size);
      Files.write(folder.resolve("sealed"), key.cipher().doFinal(data));
      assertThat(move(key, data)).isEqualTo(Hash.sha256(data));
      assertThat(folder.resolve("plain")).hasBinaryContent(data);
      assertThat(folder.resolve("sealed")).isEmptyFile();
      Files.delete(folder.resolve("plain"));
    }
  }

  @Test
  void itGoesOnAfterAKillAtAnySegment() throws Exception {
    byte[] data = data(4 * SEGMENT + 7);
    for (int left = 0; left < data.length; left += SEGMENT) {
      byte[] torn = data.clone();
      Arrays.fill(torn, 0, left, (byte) 1);
      Files.write(folder.resolve("plain"), torn);
      Files.write(folder.resolve("sealed"), Arrays.copyOf(key.cipher().doFinal(data), left));
      assertThat(move(key, data)).isEqualTo(Hash.sha256(data));
      assertThat(folder.resolve("plain")).hasBinaryContent(data);
    }
  }

  @Test
  void aWrongKeyLeavesTheSealedFileWhole() throws Exception {
    byte[] data = data(3 * SEGMENT);
    byte[] sealed = key.cipher().doFinal(data);
    Files.write(folder.resolve("sealed"), sealed);
    assertThat(move(SealKey.random(), data)).isNotEqualTo(Hash.sha256(data));
    assertThat(folder.resolve("sealed")).hasBinaryContent(sealed);
  }
}
