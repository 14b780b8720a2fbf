package org.attestream.client;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.attestream.api.dataset.MissingFiles;
import org.attestream.internal.io.LocalFolder;
import org.attestream.internal.io.Parallel;
import org.attestream.internal.io.SmallFile;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.Malformed;
import org.attestream.record.Manifest;
import org.attestream.rules.Code;

/** Sends the files of a folder that the server lacks. It keeps no state between runs. */
final class FolderUpload {
  private static final int CONNECTIONS = 4;

  /** Below the least upload limit that a server can be given. */
  private static final int BATCH_BYTES = 1_000_000;

  private static final int BATCH_FILES = 500;
  private static final int BATCH_HEADER = Hash.LENGTH + Long.BYTES;
  private static final int INDEX_MASK = (1 << 20) - 1;
  private static final int ATTEMPTS = 3;

  /** With the transport's own retries, these last about two minutes. */
  private static final int PROBES = 45;

  private final ProviderClient provider;
  private final LocalFolder folder;
  private final Manifest manifest;
  private final UploadProgress progress;
  private long sent;
  private long planned;

  FolderUpload(
      ProviderClient provider, LocalFolder folder, Manifest manifest, UploadProgress progress) {
    this.provider = provider;
    this.folder = folder;
    this.manifest = manifest;
    this.progress = progress;
  }

  static MissingFiles ask(ProviderClient provider, List<Hash> hashes) {
    ObjectNode request = Json.object();
    ArrayNode list = request.putArray("hashes");
    hashes.forEach(hash -> list.add(hash.toString()));
    return provider.send(Call.json("POST", "/v1/files/missing", request)).as(MissingFiles.class);
  }

  /** Sends the files, and then the call that publishes them. */
  Answer publish(Call commit) throws IOException {
    for (int attempt = 1; ; attempt++) {
      sendMissing();
      for (int file = 0; file < manifest.size(); file++) {
        requireSameSize(file);
      }
      try {
        return patiently(() -> provider.send(commit));
      } catch (Refused e) {
        // The server may sweep away files that waited long for their entry.
        if (!e.is(Code.FILES_MISSING) || attempt == ATTEMPTS) {
          throw e;
        }
      }
    }
  }

  private void sendMissing() throws IOException {
    int[] missing = missing(distinct());
    sent = 0;
    planned = Arrays.stream(missing).mapToLong(this::size).sum();
    progress.planned(missing.length, manifest.size(), planned);
    List<int[]> requests = requests(missing);
    Parallel.inOrder(requests.size(), CONNECTIONS, i -> send(requests.get(i)), (i, unused) -> {});
  }

  /** One file for each content. Sorting packed longs takes far less heap than a set of hashes. */
  private int[] distinct() {
    long[] keys = new long[manifest.size()];
    Arrays.setAll(
        keys,
        file -> (ByteBuffer.wrap(manifest.hash(file).bytes()).getLong() & ~INDEX_MASK) | file);
    Arrays.sort(keys);
    IntStream.Builder files = IntStream.builder();
    Set<Hash> samePrefix = new HashSet<>();
    for (int i = 0; i < keys.length; i++) {
      if (i > 0 && ((keys[i] ^ keys[i - 1]) & ~INDEX_MASK) != 0) {
        samePrefix.clear();
      }
      int file = (int) (keys[i] & INDEX_MASK);
      if (samePrefix.add(manifest.hash(file))) {
        files.add(file);
      }
    }
    return files.build().sorted().toArray();
  }

  private int[] missing(int[] files) throws IOException {
    int step = MissingFiles.MAX_ASKED;
    IntStream.Builder missing = IntStream.builder();
    Parallel.inOrder(
        (files.length + step - 1) / step,
        CONNECTIONS,
        i -> {
          int[] some = Arrays.copyOfRange(files, i * step, Math.min(files.length, (i + 1) * step));
          Set<Hash> lacking = new HashSet<>(patiently(() -> ask(provider, hashes(some))).missing());
          return Arrays.stream(some)
              .filter(file -> lacking.contains(manifest.hash(file)))
              .toArray();
        },
        (i, some) -> Arrays.stream(some).forEach(missing));
    return missing.build().toArray();
  }

  /** The files of each request: a large one alone, or a batch of small ones. */
  private List<int[]> requests(int[] files) {
    List<int[]> requests = new ArrayList<>();
    int from = 0;
    while (from < files.length) {
      int to = from + 1;
      long bytes = BATCH_HEADER + size(files[from]);
      while (to < files.length && to - from < BATCH_FILES) {
        bytes += BATCH_HEADER + size(files[to]);
        if (bytes > BATCH_BYTES) {
          break;
        }
        to++;
      }
      requests.add(Arrays.copyOfRange(files, from, to));
      from = to;
    }
    return requests;
  }

  private Answer send(int[] files) throws IOException {
    if (files.length == 1) {
      return sendAlone(files[0]);
    }
    long bytes = Arrays.stream(files).mapToLong(this::size).sum();
    ByteBuffer batch = ByteBuffer.allocate((int) bytes + BATCH_HEADER * files.length);
    for (int file : files) {
      try (InputStream in = Files.newInputStream(folder.resolve(file))) {
        byte[] content = in.readNBytes((int) size(file) + 1);
        Hash hash = manifest.hash(file);
        if (content.length != size(file) || !Hash.sha256(content).equals(hash)) {
          throw changed(file);
        }
        batch.put(hash.bytes()).putLong(content.length).put(content);
      }
    }
    Answer answer = patiently(() -> provider.send(Call.upload("/v1/files", batch.array()).slow()));
    advance(bytes);
    return answer;
  }

  private Answer sendAlone(int file) throws IOException {
    requireSameSize(file);
    Call call =
        Call.put(
            "/v1/files/" + manifest.hash(file),
            new CountedBody(BodyPublishers.ofFile(folder.resolve(file)), this::advance));
    try {
      return patiently(() -> provider.send(call));
    } catch (Refused | Unreachable e) {
      if (!Thread.currentThread().isInterrupted()
          && !SmallFile.sha256(folder.resolve(file)).equals(manifest.hash(file))) {
        throw changed(file);
      }
      throw e;
    }
  }

  /** Outlasts a server's restart, which the transport's retries are too brief for. */
  private <T> T patiently(Supplier<T> request) throws InterruptedIOException {
    for (int attempt = 1; ; attempt++) {
      try {
        return request.get();
      } catch (Unreachable e) {
        if (attempt == ATTEMPTS || !serverReturns()) {
          throw e;
        }
      }
    }
  }

  private boolean serverAnswers() {
    try {
      ask(provider, List.of());
      return true;
    } catch (Unreachable e) {
      return false;
    }
  }

  private boolean serverReturns() throws InterruptedIOException {
    try {
      for (int probe = 0; probe < PROBES; probe++) {
        Thread.sleep(1000);
        if (serverAnswers()) {
          return true;
        }
      }
      return false;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the upload was stopped");
    }
  }

  private synchronized void advance(long bytes) {
    sent += bytes;
    progress.sent(sent, planned);
  }

  private void requireSameSize(int file) throws IOException {
    if (Files.size(folder.resolve(file)) != size(file)) {
      throw changed(file);
    }
  }

  private Malformed changed(int file) {
    return new Malformed(
        folder.resolve(file)
            + " changed during the upload, so nothing was published; publish again once nothing"
            + " writes to the folder");
  }

  private List<Hash> hashes(int[] files) {
    return Arrays.stream(files).mapToObj(manifest::hash).toList();
  }

  private long size(int file) {
    return folder.files().get(file).size();
  }
}
