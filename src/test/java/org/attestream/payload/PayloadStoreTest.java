package org.attestream.payload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.attestream.MovableClock;
import org.attestream.record.Hash;
import org.attestream.rules.Refusal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PayloadStoreTest {
  @TempDir Path folder;

  private static byte[] bytes(long size) {
    byte[] bytes = new byte[(int) size];
    new Random(size).nextBytes(bytes);
    return bytes;
  }

  @Test
  void bothBackendsKeepFilesWholeAndInRanges() throws IOException {
    try (Bucket bucket = new Bucket(TestS3.fresh())) {
      for (Backend backend :
          List.of(
              new FolderBackend(folder.resolve("kept")),
              new BucketBackend(bucket, folder.resolve("cache"), 0))) {
        PayloadStore store = new PayloadStore(backend, folder.resolve("staging"));
        for (long size : List.of(100L, Bucket.PART_BYTES + 1)) {
          byte[] bytes = bytes(size);
          Hash hash = Hash.sha256(bytes);
          try (StagedFile file = store.stage(out -> out.write(bytes))) {
            store.keep(file);
          }
          assertThat(store.file(hash).size()).isEqualTo(size);
          assertThat(Arrays.mismatch(Files.readAllBytes(store.path(hash)), bytes)).isEqualTo(-1);
          try (InputStream in = store.file(hash).open(7, 50)) {
            assertThat(in.readAllBytes()).isEqualTo(Arrays.copyOfRange(bytes, 7, 57));
          }
          store.delete(hash);
          assertThatThrownBy(() -> store.file(hash))
              .isInstanceOfAny(IOException.class, Refusal.class);
        }
        assertThat(folder.resolve("staging")).isEmptyDirectory();
      }
    }
  }

  @Test
  void aWrongSecretIsExplained() throws IOException {
    BucketSettings right = TestS3.fresh();
    try (Bucket bucket =
        new Bucket(
            new BucketSettings(
                right.name(),
                "",
                right.endpoint(),
                right.region(),
                new BucketSettings.Credentials("test", "wrong", null),
                0))) {
      assertThatThrownBy(() -> new CheckpointMirror(bucket).read())
          .hasMessageContaining("credentials");
    }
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
