package org.attestream.payload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.attestream.payload.PayloadStoreTest.bytes;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.attestream.record.Hash;
import org.attestream.rules.Refusal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PayloadStoreIT {
  @TempDir Path folder;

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
}
