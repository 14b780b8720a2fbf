package org.attestream.fingerprint.table.parquet;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.attestream.record.Malformed;
import org.jspecify.annotations.Nullable;

/** The pages of one column in one row group, read one at a time. */
final class ChunkPages implements PageReader {
  private static final int MAX_PAGE_BYTES = 1 << 27;

  private final ColumnMetaData chunk;
  private final InputStream in;
  private PageHeader header;
  private boolean used;

  ChunkPages(ColumnMetaData chunk, InputStream in) throws IOException {
    this.chunk = chunk;
    this.in = in;
    this.header = Util.readPageHeader(in);
  }

  @Override
  public long getTotalValueCount() {
    return chunk.num_values;
  }

  @Override
  public @Nullable DictionaryPage readDictionaryPage() {
    if (header.type != PageType.DICTIONARY_PAGE) {
      return null;
    }
    try {
      byte[] page = Codec.unpack(chunk.codec, body(), header.uncompressed_page_size);
      int size = header.dictionary_page_header.num_values;
      if (size > page.length) {
        throw new IOException("a dictionary has more values than bytes");
      }
      return new DictionaryPage(BytesInput.from(page), size, Encoding.PLAIN);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public DataPage readPage() {
    try {
      header = used ? Util.readPageHeader(in) : header;
      return header.type == PageType.DATA_PAGE_V2 ? second(body()) : first(body());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private DataPage first(byte[] body) throws IOException {
    DataPageHeader data = header.data_page_header;
    byte[] page = Codec.unpack(chunk.codec, body, header.uncompressed_page_size);
    return new DataPageV1(
        BytesInput.from(page),
        data.num_values,
        page.length,
        null,
        encoding(data.repetition_level_encoding),
        encoding(data.definition_level_encoding),
        encoding(data.encoding));
  }

  private DataPage second(byte[] body) throws IOException {
    DataPageHeaderV2 data = header.data_page_header_v2;
    int repetitions = data.repetition_levels_byte_length;
    int levels = repetitions + data.definition_levels_byte_length;
    byte[] values = Arrays.copyOfRange(body, levels, body.length);
    if (data.is_compressed && values.length > 0) {
      values = Codec.unpack(chunk.codec, values, header.uncompressed_page_size - levels);
    }
    return DataPageV2.uncompressed(
        data.num_rows,
        data.num_nulls,
        data.num_values,
        BytesInput.from(body, 0, repetitions),
        BytesInput.from(body, repetitions, levels - repetitions),
        encoding(data.encoding),
        BytesInput.from(values),
        null);
  }

  private byte[] body() throws IOException {
    used = true;
    if (Math.max(header.compressed_page_size, header.uncompressed_page_size) > MAX_PAGE_BYTES) {
      throw new Malformed("a page has over 128 MiB; save the file with smaller row groups");
    }
    byte[] body = in.readNBytes(header.compressed_page_size);
    if (body.length < header.compressed_page_size
        || (header.isSetCrc() && header.crc != checksum(body))) {
      throw new IOException("a page is cut off or fails its checksum");
    }
    return body;
  }

  static int checksum(byte[] body) {
    CRC32 crc = new CRC32();
    crc.update(body);
    return (int) crc.getValue();
  }

  private static Encoding encoding(Enum<?> stored) {
    return Encoding.valueOf(stored.name());
  }
}
