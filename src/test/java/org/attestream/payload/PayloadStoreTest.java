package org.attestream.payload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.attestream.MovableClock;
import org.attestream.record.Hash;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PayloadStoreTest {
  @TempDir Path folder;

  static byte[] bytes(long size) {
    byte[] bytes = new byte[(int) size];
    new Random(size).nextBytes(bytes);
    return bytes;
  }

  @Test
  void theCacheDropsIdleFilesOldestFirstAndRefusesOtherBytes() throws IOException {
    MovableClock clock = new MovableClock();
    MasterCache cache = new MasterCache(folder, 250, Duration.ofMinutes(1), clock);
    List<Path> paths = new ArrayList<>();
    for (int size : List.of(100, 101, 102, 100)) {
      paths.add(cache.get(Hash.sha256(bytes(size)), out -> out.write(bytes(size))));
    }
    assertThat(paths).allMatch(Files::exists);
    clock.advance(Duration.ofMinutes(2));
    cache.trim();
    assertThat(paths.stream().map(Files::exists)).containsExactly(true, false, true, true);
    assertThatThrownBy(() -> cache.get(Hash.sha256(bytes(5)), out -> out.write(1)))
        .hasMessageContaining("other bytes");
    assertThat(folder.toFile().list()).hasSize(2);
  }

  @Test
  void temporaryFilesGoAfterADayAndAtTheNextStart() throws IOException {
    Backend backend = new FolderBackend(folder);
    PayloadStore store = new PayloadStore(backend, folder.resolve("staging"));
    Path old = store.stage(out -> out.write(1)).path();
    Path young = store.stage(out -> out.write(2)).path();
    Files.setLastModifiedTime(old, java.nio.file.attribute.FileTime.fromMillis(1000));
    store.tidy();
    assertThat(old).doesNotExist();
    assertThat(young).exists();
    new PayloadStore(backend, folder.resolve("staging")).close();
    assertThat(young).doesNotExist();
  }
}
