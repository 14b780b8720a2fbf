package org.attestream.fingerprint.internal.container;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;

/** A read-only view of a file's start, followed by other bytes. It does not own the file. */
final class SplicedChannel implements SeekableByteChannel {
  private final FileChannel file;
  private final long cut;
  private final byte[] tail;
  private long position;

  SplicedChannel(FileChannel file, long cut, byte[] tail) {
    this.file = file;
    this.cut = cut;
    this.tail = tail;
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    if (position >= size()) {
      return -1;
    }
    int count = (int) Math.min(into.remaining(), (position < cut ? cut : size()) - position);
    if (position < cut) {
      count = file.read(into.slice(into.position(), count), position);
      into.position(into.position() + Math.max(0, count));
    } else {
      into.put(tail, (int) (position - cut), count);
    }
    position += Math.max(0, count);
    return count;
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public SeekableByteChannel position(long next) {
    position = next;
    return this;
  }

  @Override
  public long size() {
    return cut + tail.length;
  }

  @Override
  public int write(ByteBuffer from) {
    throw new NonWritableChannelException();
  }

  @Override
  public SeekableByteChannel truncate(long size) {
    throw new NonWritableChannelException();
  }

  @Override
  public boolean isOpen() {
    return file.isOpen();
  }

  @Override
  public void close() {}
}
