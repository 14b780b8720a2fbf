package org.attestream.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.attestream.TestServer;
import org.attestream.http.TestFeed;
import org.attestream.http.TestFolder;
import org.attestream.record.FeedName;
import org.attestream.record.Preparation;
import org.attestream.rules.Code;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PublishFolderIT {
  private static TestServer server;

  @TempDir Path root;

  private final FeedName feed = TestFeed.on(server).name();
  private final ProviderClient provider =
      AttestreamClient.connect(server.uri(), server.trust()).provider(server.providerToken());
  private final List<Long> planned = new ArrayList<>();

  @BeforeAll
  static void start() {
    server = TestServer.start();
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  private void write(TestFolder folder) throws IOException {
    for (String path : folder.files().keySet()) {
      Files.createDirectories(root.resolve(path).getParent());
      Files.write(root.resolve(path), folder.files().get(path));
    }
  }

  private Published publish(String key, boolean ifNew, Runnable beforeSending) throws IOException {
    UploadProgress progress =
        new UploadProgress() {
          @Override
          public void planned(int files, int total, long bytes) {
            planned.add(bytes);
            beforeSending.run();
          }
        };
    return provider.publish(feed, root.resolve("."), null, key + feed, ifNew, progress);
  }

  @Test
  void eachContentIsSentOnceAndASecondRunIsNoticed() throws IOException {
    TestFolder folder = new TestFolder().withRandom("big", 1_500_000).with("empty", new byte[0]);
    for (int i = 0; i < 600; i++) {
      folder.withRandom("train/" + i, 100);
    }
    write(folder.with("twin", folder.files().get("big")));

    Published first = publish("a", false, () -> {});

    Preparation made = (Preparation) first.receipt().entry().body();
    assertThat(made.payloadHash()).isEqualTo(folder.hash());
    assertThat(made.name()).isEqualTo(root.getFileName().toString());
    assertThat(publish("a", false, () -> {}).receipt().id()).isEqualTo(first.receipt().id());
    assertThat(publish("b", true, () -> {}).skipped()).isTrue();
    assertThat(publish("c", false, () -> {}).duplicateOf()).isEqualTo(first.receipt().id());
    assertThat(planned).containsExactly(1_560_000L, 0L, 0L, 0L);
  }

  @Test
  void aFileThatChangesStopsTheRunAndTheNextSendsOnlyTheRest() throws IOException {
    write(new TestFolder().withRandom("a", 1_100_000).withRandom("b", 1_200_000));
    Runnable change =
        () -> {
          try {
            write(new TestFolder().withRandom("b", 1_200_000));
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };

    assertThatThrownBy(() -> publish("a", false, change)).hasMessageContaining("b changed during");
    assertThat(provider.datasets(feed)).isEmpty();
    publish("a", false, () -> {});

    assertThat(planned).containsExactly(2_300_000L, 1_200_000L);
  }

  @Test
  void whatWouldFailAtTheEndIsRefusedBeforeSending() throws IOException {
    assertThatThrownBy(() -> publish("a", false, () -> {})).hasMessageContaining("holds no data");
    write(new TestFolder().withRandom("a", 9).withRandom("A", 9));
    assertThatThrownBy(() -> publish("a", false, () -> {})).hasMessageContaining("\"A\"");
    assertThatThrownBy(() -> provider.publish(TestServer.newFeedName(), root))
        .isInstanceOfSatisfying(Refused.class, e -> assertThat(e.is(Code.UNKNOWN_FEED)).isTrue());
    Files.delete(root.resolve("A"));
    try (RandomAccessFile sparse = new RandomAccessFile(root.resolve("huge").toFile(), "rw")) {
      sparse.setLength(FolderUpload.ask(provider, List.of()).maxFileBytes() + 1);
    }
    assertThatThrownBy(() -> publish("a", false, () -> {})).hasMessageContaining("huge is larger");
    assertThat(planned).isEmpty();
  }

  @Test
  void linksOutOfTheFolderAndPrivateFilesAreNamed(@TempDir Path other) throws IOException {
    write(new TestFolder().withRandom(".git/HEAD", 9).withRandom("monkey", 9));
    Files.createSymbolicLink(root.resolve("out"), Files.writeString(other.resolve("blob"), "x"));
    Files.createSymbolicLink(root.resolve("in"), root.resolve("monkey"));
    List<String> warnings = new ArrayList<>();

    AttestreamClient.connect(server.uri(), server.trust())
        .remembering(other, warnings::add)
        .provider(server.providerToken())
        .publish(feed, root);

    assertThat(String.join("\n", warnings)).contains("1 file (\"out\")", "1 file (\".git/HEAD\")");
  }
}
