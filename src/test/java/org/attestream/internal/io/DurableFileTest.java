package org.attestream.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.Stream;
import org.attestream.local.FolderLock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DurableFileTest {
  @TempDir Path folder;

  /** Runs four writers at once, each with its own long text. */
  private static List<Boolean> race(Function<String, Callable<Boolean>> writer) throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(4);
    try {
      List<Boolean> results = new ArrayList<>();
      for (Future<Boolean> result :
          threads.invokeAll(
              Stream.of("a", "b", "c", "d").map(s -> s.repeat(50_000)).map(writer).toList())) {
        results.add(result.get());
      }
      return results;
    } finally {
      threads.shutdown();
    }
  }

  @Test
  void concurrentReplacementsNeverMixOrFail() throws Exception {
    Path file = folder.resolve("state");
    race(
        text ->
            () -> {
              for (int i = 0; i < 10; i++) {
                DurableFile.replace(file, text.getBytes(UTF_8));
                String read = Files.readString(file);
                assertThat(read).isEqualTo(read.substring(0, 1).repeat(text.length()));
              }
              return true;
            });
    assertThat(folder.toFile().list()).containsExactly("state");
  }

  @Test
  void ofRacingCreatorsOneWinsAndAllSeeItsContent() throws Exception {
    Path file = folder.resolve("secret");
    List<Boolean> won =
        race(
            text ->
                () -> {
                  boolean created = DurableFile.createOwnerOnly(file, text.getBytes(UTF_8));
                  assertThat(Files.readString(file).equals(text)).isEqualTo(created);
                  return created;
                });
    assertThat(won).containsOnlyOnce(true);
    assertThat(folder.toFile().list()).containsExactly("secret");
  }

  @Test
  void ownerOnlyFilesAreClosedToOthersEvenIfTheOldOneWasNot() throws IOException {
    Path replaced = Files.writeString(folder.resolve("token"), "old");
    Path created = folder.resolve("key");
    DurableFile.replaceOwnerOnly(replaced, new byte[1]);
    DurableFile.createOwnerOnly(created, new byte[1]);
    for (Path file : List.of(replaced, created)) {
      assertThat(Files.getPosixFilePermissions(file))
          .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }
  }

  @Test
  void aFailedReplacementLeavesNoDraft() throws IOException {
    Path taken = Files.createDirectories(folder.resolve("taken/inside")).getParent();
    assertThatThrownBy(() -> DurableFile.replace(taken, new byte[1]))
        .isInstanceOf(IOException.class);
    assertThat(folder.toFile().list()).containsExactly("taken");
  }

  @Test
  void theNextOwnerOfAFolderRemovesAKilledWritersDraft() throws IOException {
    Files.createFile(folder.resolve("mine.part"));
    DurableFile.in(folder).channel().close();
    FolderLock.take(folder).close();
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("lock", "mine.part");
  }

  @Test
  void aLockHasOneHolderUntilItIsClosed() throws IOException {
    try (FileChannel first = DurableFile.openLocked(folder.resolve("lock"), "busy")) {
      assertThatThrownBy(() -> DurableFile.openLocked(folder.resolve("./lock"), "busy"))
          .hasMessage("busy");
      assertThat(first.isOpen()).isTrue();
    }
    DurableFile.openLocked(folder.resolve("lock"), "busy").close();
  }
}
