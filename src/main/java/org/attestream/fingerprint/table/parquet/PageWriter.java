package org.attestream.fingerprint.table.parquet;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridEncoder;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/** Writes one column of one row group in plain pages, which every reader knows. */
final class PageWriter {
  private static final int PAGE_VALUES = 20_000;
  private static final int PAGE_BYTES = 1 << 20;

  private final ParquetField field;
  private final CompressionCodec codec;
  private final OutputStream out;
  private final ByteArrayOutputStream values = new ByteArrayOutputStream();
  private final int[] levels = new int[PAGE_VALUES];
  private int count;
  long packedBytes;
  long unpackedBytes;

  PageWriter(ParquetField field, CompressionCodec codec, OutputStream out) {
    this.field = field;
    this.codec = codec;
    this.out = out;
  }

  /** Takes what {@link ParquetValues#next} gives. */
  void add(int level, @Nullable Object value) throws IOException {
    if (value instanceof Double number) {
      write(values, Double.doubleToRawLongBits(number), 8);
    } else if (value instanceof Float number) {
      write(values, Float.floatToRawIntBits(number), 4);
    } else if (value instanceof BigDecimal number) {
      addUnits(field.clamp(number.setScale(field.scale()).unscaledValue()));
    } else if (value instanceof byte[] text) {
      addBytes(text);
    }
    levels[count++] = level;
    if (count == PAGE_VALUES || values.size() >= PAGE_BYTES) {
      flush();
    }
  }

  private void addUnits(BigInteger units) {
    switch (field.element.type) {
      case INT32 -> write(values, units.longValue(), 4);
      case INT64 -> write(values, units.longValue(), 8);
      case BYTE_ARRAY -> addBytes(units.toByteArray());
      default -> {
        for (int i = field.element.type_length - 1; i >= 0; i--) {
          values.write(units.shiftRight(8 * i).intValue());
        }
      }
    }
  }

  private void addBytes(byte[] bytes) {
    write(values, bytes.length, 4);
    values.writeBytes(bytes);
  }

  /** Writes the low bytes of a number, least first. */
  static void write(ByteArrayOutputStream to, long bits, int bytes) {
    to.write(ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN).putLong(bits).array(), 0, bytes);
  }

  void flush() throws IOException {
    if (count == 0) {
      return;
    }
    ByteArrayOutputStream page = new ByteArrayOutputStream();
    writeLevels(page);
    values.writeTo(page);
    byte[] packed = Codec.pack(codec, page.toByteArray());
    ByteArrayOutputStream header = new ByteArrayOutputStream();
    Util.writePageHeader(
        new PageHeader(PageType.DATA_PAGE, page.size(), packed.length)
            .setCrc(ChunkPages.checksum(packed))
            .setData_page_header(
                new DataPageHeader(count, Encoding.PLAIN, Encoding.RLE, Encoding.RLE)),
        header);
    header.writeTo(out);
    out.write(packed);
    packedBytes += (long) header.size() + packed.length;
    unpackedBytes += (long) header.size() + page.size();
    values.reset();
    count = 0;
  }

  private void writeLevels(ByteArrayOutputStream page) throws IOException {
    int width = BytesUtils.getWidthFromMaxInt(field.descriptor.getMaxDefinitionLevel());
    if (width == 0) {
      return;
    }
    try (var encoder =
        new RunLengthBitPackingHybridEncoder(
            width, 64, PAGE_BYTES, new HeapByteBufferAllocator())) {
      for (int i = 0; i < count; i++) {
        encoder.writeInt(levels[i]);
      }
      var encoded = encoder.toBytes();
      write(page, encoded.size(), 4);
      encoded.writeAllTo(page);
    }
  }
}
