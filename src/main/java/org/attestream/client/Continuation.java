package org.attestream.client;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Adds to a file what it lacks, over as many tries as it takes. */
final class Continuation implements Transport.Target {
  /** The disk writes while the download goes on, so that the last flush is short. */
  private static final long WRITEBACK_BYTES = 32 << 20;

  private final FileChannel file;
  private final long limit;
  private final RunningHashes hashes;
  private final DownloadProgress progress;
  private CompletableFuture<?> writeback = CompletableFuture.completedFuture(null);
  private long writtenBack;
  private long offset;
  private long furthest;

  Continuation(FileChannel file, long limit, RunningHashes hashes, DownloadProgress progress) {
    this.hashes = hashes;
    this.file = file;
    this.limit = limit;
    this.progress = progress;
  }

  @Override
  public Call ask(Call call) throws IOException {
    furthest = Math.max(furthest, file.size());
    // The last byte is asked for again, so that a file that is already whole is no special case.
    offset = Math.max(0, Math.min(file.size(), limit) - 1);
    return offset == 0 ? call : call.header("Range", "bytes=" + offset + "-");
  }

  @Override
  public void receive(HttpResponse<BodySink> response) throws IOException, InterruptedException {
    if (response.statusCode() != 206) {
      offset = 0;
    } else {
      Untrustworthy.unless(
          response
              .headers()
              .firstValue("Content-Range")
              .orElse("")
              .startsWith("bytes " + offset + "-"),
          "the server sent another part of the file than was asked for");
    }
    long length = response.headers().firstValueAsLong("Content-Length").orElse(-1);
    long total = length < 0 ? -1 : offset + length;
    long start = offset;
    // The byte that comes twice is hashed already, and stays as it is.
    long kept = response.statusCode() == 206 && start > 0 ? start + 1 : 0;
    hashes.catchUp(file.truncate(kept).position(kept));
    response
        .body()
        .drainTo(
            new WritableByteChannel() {
              @Override
              public int write(ByteBuffer bytes) throws IOException {
                int written;
                if (offset < kept) {
                  bytes.get();
                  written = 1;
                } else {
                  ByteBuffer view = bytes.asReadOnlyBuffer();
                  written = file.write(bytes);
                  hashes.update(view.limit(bytes.position()));
                }
                offset += written;
                writeBack();
                progress.advanced(offset, total);
                return written;
              }

              @Override
              public boolean isOpen() {
                return file.isOpen();
              }

              @Override
              public void close() {}
            },
            limit - start);
    awaitWriteback();
  }

  private void writeBack() {
    if (offset - writtenBack >= WRITEBACK_BYTES && writeback.isDone()) {
      awaitWriteback();
      writtenBack = offset;
      writeback =
          CompletableFuture.runAsync(
              () -> {
                try {
                  file.force(false);
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
              },
              task -> new Thread(task, "attestream-writeback").start());
    }
  }

  /** The system reports a failed write to one flush only, so none may go unheard. */
  private void awaitWriteback() {
    try {
      writeback.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof UncheckedIOException failure ? failure : e;
    }
  }

  @Override
  public boolean advanced() {
    return offset > furthest;
  }
}
