package org.attestream.client;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;

/** Adds to a file what it lacks, over as many tries as it takes. */
final class Continuation implements Transport.Target {
  private final FileChannel file;
  private final long limit;
  private final DownloadProgress progress;
  private long offset;
  private long furthest;

  Continuation(FileChannel file, long limit, DownloadProgress progress) {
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
    file.truncate(offset).position(offset);
    response
        .body()
        .drainTo(
            new WritableByteChannel() {
              @Override
              public int write(ByteBuffer bytes) throws IOException {
                int written = file.write(bytes);
                offset += written;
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
            limit - offset);
  }

  @Override
  public boolean advanced() {
    return offset > furthest;
  }
}
