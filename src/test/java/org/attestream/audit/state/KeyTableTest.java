package org.attestream.audit.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.LongStream;
import org.attestream.record.Nonce;
import org.attestream.record.RecordId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KeyTableTest {
  private static byte[] key(long number) {
    return ByteBuffer.allocate(8).putLong(number).array();
  }

  @Test
  void growsSurvivesReopeningAndForgets(@TempDir Path folder) throws IOException {
    Nonce salt = Nonce.random();
    int count = 100_000;
    try (KeyTable table = new KeyTable(folder.resolve("keys"), salt, 0)) {
      for (long i = 1; i <= count; i++) {
        table.putIfAbsent(key(i), new RecordId(i));
        table.putIfAbsent(key(i), new RecordId(i + 1));
      }
    }
    try (KeyTable table = new KeyTable(folder.resolve("keys"), salt, count)) {
      assertThat(
              LongStream.rangeClosed(1, count)
                  .allMatch(i -> table.get(key(i)).equals(Optional.of(new RecordId(i)))))
          .isTrue();
      table.forgetFrom(1001);
      assertThat(LongStream.rangeClosed(0, count).filter(i -> table.get(key(i)).isPresent()))
          .hasSize(1000);
      assertThat(table.count()).isEqualTo(1000);
    }
  }
}
