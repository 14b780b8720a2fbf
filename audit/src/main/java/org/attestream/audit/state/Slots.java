package org.attestream.audit.state;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;

/** A file of equal slots, mapped into memory as they are first used. A new slot holds zeros. */
final class Slots implements Closeable {
  private static final int SEGMENT_BITS = 16;

  private final FileChannel file;
  private final int width;
  private final List<MappedByteBuffer> segments = new ArrayList<>();

  Slots(Path path, int width) throws IOException {
    this.file =
        FileChannel.open(
            path, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
    this.width = width;
  }

  /** A view of one slot, to read or write. */
  ByteBuffer at(long slot) {
    long bytes = (long) width << SEGMENT_BITS;
    while (segments.size() <= slot >> SEGMENT_BITS) {
      try {
        segments.add(file.map(FileChannel.MapMode.READ_WRITE, segments.size() * bytes, bytes));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    int within = (int) (slot & ((1 << SEGMENT_BITS) - 1));
    return segments.get((int) (slot >> SEGMENT_BITS)).slice(within * width, width);
  }

  /** How many slots the file has room for. */
  long room() throws IOException {
    return file.size() / width;
  }

  void force() throws IOException {
    segments.forEach(MappedByteBuffer::force);
    file.force(true);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
