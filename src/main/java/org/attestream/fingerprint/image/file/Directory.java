package org.attestream.fingerprint.image.file;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** A TIFF image file directory: the tags of one page, or of an EXIF block. */
record Directory(ByteBuffer file, SortedMap<Integer, Tag> tags, int next) {
  static final int ORIENTATION = 274;
  static final int SHORT = 3;

  /** The bytes of one value, for each type from 1. */
  private static final int[] WIDTHS = {1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4};

  /** {@code value} is a view of the file, in its byte order. */
  record Tag(int type, int count, ByteBuffer value) {
    static Tag ofShort(int value) {
      return new Tag(SHORT, 1, ByteBuffer.allocate(2).putChar(0, (char) value));
    }

    long first() {
      return switch (WIDTHS[type - 1]) {
        case 1 -> value.get(0) & 0xFF;
        case 2 -> value.getChar(0);
        default -> Integer.toUnsignedLong(value.getInt(0));
      };
    }

    /** A copy that holds no reference to the file. */
    Tag in(ByteOrder order) {
      // A rational is two numbers of four bytes.
      int unit = type == 5 || type == 10 ? 4 : WIDTHS[type - 1];
      ByteBuffer copy = ByteBuffer.allocate(value.limit()).order(order);
      for (int i = 0; i < value.limit(); i++) {
        copy.put(i, value.get(order.equals(value.order()) ? i : i ^ (unit - 1)));
      }
      return new Tag(type, count, copy);
    }
  }

  static Directory first(ByteBuffer bytes) {
    ByteBuffer file =
        bytes.slice().order(bytes.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    return at(file, file.getInt(4));
  }

  static Directory at(ByteBuffer file, int offset) {
    SortedMap<Integer, Tag> tags = new TreeMap<>();
    int end = offset + 2 + 12 * file.getChar(offset);
    for (int at = offset + 2; at < end; at += 12) {
      int type = file.getChar(at + 2);
      int count = file.getInt(at + 4);
      if (type >= 1 && type <= WIDTHS.length && count > 0) {
        long length = (long) count * WIDTHS[type - 1];
        long start = length <= 4 ? at + 8 : Integer.toUnsignedLong(file.getInt(at + 8));
        if (start + length <= file.limit()) {
          tags.putIfAbsent(
              (int) file.getChar(at),
              new Tag(type, count, file.slice((int) start, (int) length).order(file.order())));
        }
      }
    }
    return new Directory(file, tags, end + 4 <= file.limit() ? file.getInt(end) : 0);
  }

  /**
   * Cameras and editors leave broken EXIF behind, and viewers then show the image as it is stored.
   */
  static int exifOrientation(ByteBuffer exif) {
    try {
      return first(ImageFile.startsWith(exif, "Exif\0\0") ? exif.slice(6, exif.limit() - 6) : exif)
          .orientation();
    } catch (IndexOutOfBoundsException e) {
      return 1;
    }
  }

  long value(int tag, long otherwise) {
    Tag found = tags.get(tag);
    return found == null ? otherwise : found.first();
  }

  int orientation() {
    long value = value(ORIENTATION, 1);
    return value >= 1 && value <= 8 ? (int) value : 1;
  }

  /** The file with a new first directory at its end, which has these tags as well or instead. */
  byte[] with(Map<Integer, Tag> added) {
    SortedMap<Integer, Tag> all = new TreeMap<>(tags);
    added.forEach((number, tag) -> all.put(number, tag.in(file.order())));
    int start = even(file.limit());
    int values = start + 6 + 12 * all.size();
    int size = values + all.values().stream().mapToInt(tag -> even(tag.value.limit())).sum();
    ByteBuffer out =
        ByteBuffer.allocate(size).order(file.order()).put(file.duplicate()).putInt(4, start);
    out.position(start).putChar((char) all.size());
    for (Map.Entry<Integer, Tag> entry : all.entrySet()) {
      Tag tag = entry.getValue();
      int length = tag.value.limit();
      out.putChar((char) entry.getKey().intValue())
          .putChar((char) tag.type)
          .putInt(tag.count)
          .putInt(length <= 4 ? 0 : values);
      out.put(length <= 4 ? out.position() - 4 : values, tag.value, 0, length);
      values += even(length);
    }
    return out.array();
  }

  private static int even(int length) {
    return length + (length & 1);
  }
}
