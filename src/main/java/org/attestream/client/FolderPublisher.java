package org.attestream.client;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.attestream.api.RecordSummary;
import org.attestream.client.ProviderClient.Sent;
import org.attestream.internal.io.LocalFolder;
import org.attestream.record.FeedName;
import org.attestream.record.Kind;
import org.attestream.record.Manifest;
import org.attestream.rules.Code;

/** Publishes a folder. What would fail at the end is refused before any file is read. */
record FolderPublisher(ProviderClient provider, FeedName feed, UploadProgress progress) {
  private static final int CHUNK = 1 << 16;

  Sent publish(Path root, Call commit) throws IOException {
    provider.requireVersionTwo("take a folder");
    provider.requireFeed(feed);
    LocalFolder folder = LocalFolder.listDataset(root);
    requireUpgradable();
    Manifest.requireSafePaths(folder.files().size(), file -> folder.files().get(file).path());
    requireWithinLimit(folder);
    FolderWarnings.of(root, folder).forEach(provider.client::warn);
    Manifest manifest = manifest(folder);
    Answer answer =
        new FolderUpload(provider, folder, manifest, progress)
            .publish(commit.sending(body(manifest.bytes())));
    return new Sent(answer, manifest.folderHash(), folder.bytes(), (long) manifest.size());
  }

  /** A log with no delivery upgrades itself. */
  private void requireUpgradable() {
    Call deliveries = Call.get("/v1/records").query("kind", Kind.DELIVERY).query("limit", 1);
    if (provider.version().version() < 2
        && !provider.send(deliveries).page(RecordSummary.class).items().isEmpty()) {
      throw new Refused(
          Code.UPGRADE_REQUIRED,
          "a folder needs version 2 of the protocol, and this log is at version 1; once its"
              + " auditors have updated their tools, run 'attestream upgrade'");
    }
  }

  private void requireWithinLimit(LocalFolder folder) {
    long limit = FolderUpload.ask(provider, List.of()).maxFileBytes();
    for (int file = 0; file < folder.files().size(); file++) {
      if (folder.files().get(file).size() > limit) {
        throw new Refused(
            Code.TOO_LARGE,
            "%s is larger than the server's limit of %s bytes for one file; split it, or have the limit raised"
                .formatted(folder.resolve(file), limit));
      }
    }
  }

  /** It is mapped to keep it off the heap. The mapping outlives the temporary file. */
  private Manifest manifest(LocalFolder folder) throws IOException {
    Path draft = Files.createTempFile("attestream-manifest", null);
    try (FileChannel file = FileChannel.open(draft, READ, WRITE, DELETE_ON_CLOSE)) {
      OutputStream out = new BufferedOutputStream(Channels.newOutputStream(file), CHUNK);
      folder.writeManifest(out, progress::hashed);
      out.flush();
      return Manifest.parse(file.map(FileChannel.MapMode.READ_ONLY, 0, file.size()));
    }
  }

  private static BodyPublisher body(ByteBuffer bytes) {
    int size = bytes.limit();
    Iterable<byte[]> chunks =
        () ->
            IntStream.range(0, (size + CHUNK - 1) / CHUNK)
                .mapToObj(
                    i -> {
                      byte[] chunk = new byte[Math.min(CHUNK, size - i * CHUNK)];
                      bytes.get(i * CHUNK, chunk);
                      return chunk;
                    })
                .iterator();
    return BodyPublishers.fromPublisher(BodyPublishers.ofByteArrays(chunks), size);
  }
}
