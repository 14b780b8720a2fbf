package org.attestream.fingerprint.internal.container;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.stream.LongStream;

/**
 * Where the pages of a ZIP file's central directory lie (PKWARE's APPNOTE, sections 4.3.12 to
 * 4.3.16). The library keeps about a kilobyte for each member that it reads, so a large directory
 * is shown to it a page at a time.
 *
 * @param members how many there are, or some number past the limit
 * @param pages each page's offset, and then the directory's end
 */
@SuppressWarnings("ArrayRecordComponent")
record ZipDirectory(long members, long nameBytes, long[] pages) {
  static final int PAGE_MEMBERS = 256;

  private static final int HEADER = 0x02014b50;
  private static final int END = 0x06054b50;
  private static final int END64 = 0x06064b50;
  private static final int LOCATOR = 0x07064b50;
  private static final int HEADER_BYTES = 46;
  private static final int END_BYTES = 22;
  private static final int END64_BYTES = 56;
  private static final int LOCATOR_BYTES = 20;
  private static final int MAX_COMMENT_BYTES = 0xFFFF;

  /** Counts the headers, since some tools let the 16-bit count wrap around. */
  static ZipDirectory read(FileChannel file, int limit) throws IOException {
    int length = (int) Math.min(file.size(), END_BYTES + MAX_COMMENT_BYTES);
    ByteBuffer tail = bytes(file, file.size() - length, length);
    int found =
        new String(tail.array(), tail.arrayOffset(), length, ISO_8859_1)
            .lastIndexOf("PK\5\6", length - END_BYTES);
    if (found < 0) {
      throw new EOFException("the directory has no end record");
    }
    long end = file.size() - length + found;
    if (end > LOCATOR_BYTES) {
      ByteBuffer locator = bytes(file, end - LOCATOR_BYTES, LOCATOR_BYTES);
      if (locator.getInt(0) == LOCATOR) {
        ByteBuffer end64 = bytes(file, locator.getLong(8), END64_BYTES);
        if (end64.getInt(0) != END64) {
          throw new EOFException("the directory has no ZIP64 end record");
        }
        long declared = end64.getLong(32);
        return declared > limit && end64.getLong(40) / HEADER_BYTES >= declared
            ? new ZipDirectory(declared, 0, new long[0])
            : walk(file, end64.getLong(48), limit);
      }
    }
    long size = Integer.toUnsignedLong(tail.getInt(found + 12));
    long offset = Integer.toUnsignedLong(tail.getInt(found + 16));
    return walk(file, Math.max(offset, end - size), limit);
  }

  private static ZipDirectory walk(FileChannel file, long start, int limit) throws IOException {
    // Not closed, as that would close the channel.
    InputStream in = new BufferedInputStream(Channels.newInputStream(file.position(start)));
    ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES).order(LITTLE_ENDIAN);
    LongStream.Builder pages = LongStream.builder();
    long at = start;
    long members = 0;
    long nameBytes = 0;
    while (members <= limit
        && in.readNBytes(header.array(), 0, HEADER_BYTES) == HEADER_BYTES
        && header.getInt(0) == HEADER) {
      if (members++ % PAGE_MEMBERS == 0) {
        pages.add(at);
      }
      int rest = header.getChar(28) + header.getChar(30) + header.getChar(32);
      in.skipNBytes(rest);
      nameBytes += header.getChar(28);
      at += HEADER_BYTES + rest;
    }
    return new ZipDirectory(members, nameBytes, pages.add(at).build().toArray());
  }

  /** The archive as if its directory held only this page. */
  SplicedChannel page(FileChannel file, int page) throws IOException {
    long start = pages[page];
    int length = (int) (pages[page + 1] - start);
    long count = Math.min(PAGE_MEMBERS, members - (long) page * PAGE_MEMBERS);
    ByteBuffer tail =
        ByteBuffer.allocate(length + END64_BYTES + LOCATOR_BYTES + END_BYTES).order(LITTLE_ENDIAN);
    tail.put(bytes(file, start, length));
    tail.putInt(END64).putLong(END64_BYTES - 12).putInt(0).putLong(0);
    tail.putLong(count).putLong(count).putLong(length).putLong(start);
    tail.putInt(LOCATOR).putInt(0).putLong(start + length).putInt(1);
    tail.putInt(END).putInt(0).putInt(-1).putLong(-1);
    return new SplicedChannel(file, start, tail.array());
  }

  private static ByteBuffer bytes(FileChannel file, long offset, int length) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(length).order(LITTLE_ENDIAN);
    while (bytes.hasRemaining()) {
      if (file.read(bytes, offset + bytes.position()) < 0) {
        throw new EOFException("the directory is cut short");
      }
    }
    return bytes.flip();
  }
}
