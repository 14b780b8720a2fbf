package org.attestream.fingerprint.table.parquet;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Util;

/**
 * Copies a Parquet file a page at a time. Unchanged columns keep their bytes. Changed ones lose
 * their statistics, which would tell the old values; page indexes and Bloom filters are left out.
 */
public final class ParquetCopy {
  private final ParquetFile file;
  private final OutputStream out;
  private long position = ParquetFile.MAGIC.length();

  private ParquetCopy(ParquetFile file, OutputStream out) {
    this.file = file;
    this.out = out;
  }

  /** Each change takes a value from {@link ParquetValues#next} and gives one of the same class. */
  public static void write(
      ParquetFile file, Map<ParquetField, UnaryOperator<Object>> changes, OutputStream out)
      throws IOException {
    byte[] magic = ParquetFile.MAGIC.getBytes(StandardCharsets.US_ASCII);
    out.write(magic);
    ParquetCopy copy = new ParquetCopy(file, out);
    FileMetaData footer = file.footer.deepCopy();
    for (int group = 0; group < file.groups(); group++) {
      copy.writeGroup(group, footer.row_groups.get(group), changes);
    }
    ByteArrayOutputStream tail = new ByteArrayOutputStream();
    Util.writeFileMetaData(footer, tail);
    PageWriter.write(tail, tail.size(), 4);
    tail.writeTo(out);
    out.write(magic);
    out.flush();
  }

  private void writeGroup(
      int number, RowGroup group, Map<ParquetField, UnaryOperator<Object>> changes)
      throws IOException {
    long start = position;
    long unpacked = 0;
    for (int c = 0; c < group.columns.size(); c++) {
      ParquetField field = file.fields().get(c);
      UnaryOperator<Object> change = changes.get(field);
      ColumnMetaData old = group.columns.get(c).meta_data;
      ColumnMetaData chunk =
          change == null || group.num_rows == 0 ? move(old) : rewrite(number, field, old, change);
      group.columns.set(c, new ColumnChunk(0).setMeta_data(chunk));
      position += chunk.total_compressed_size;
      unpacked += chunk.total_uncompressed_size;
    }
    group
        .setFile_offset(start)
        .setTotal_compressed_size(position - start)
        .setTotal_byte_size(unpacked);
    if (group.isSetSorting_columns()
        && group.sorting_columns.stream()
            .anyMatch(
                by ->
                    by.column_idx < 0
                        || by.column_idx >= group.columns.size()
                        || changes.containsKey(file.fields().get(by.column_idx)))) {
      group.unsetSorting_columns();
    }
  }

  private ColumnMetaData move(ColumnMetaData chunk) throws IOException {
    long start = ParquetFile.start(chunk);
    file.bytes(start, chunk.total_compressed_size).transferTo(out);
    if (start == chunk.dictionary_page_offset) {
      chunk.setDictionary_page_offset(position);
    } else {
      chunk.unsetDictionary_page_offset();
    }
    chunk.unsetIndex_page_offset();
    chunk.unsetBloom_filter_offset();
    chunk.unsetBloom_filter_length();
    return chunk.setData_page_offset(position + Math.max(0, chunk.data_page_offset - start));
  }

  private ColumnMetaData rewrite(
      int group, ParquetField field, ColumnMetaData old, UnaryOperator<Object> change)
      throws IOException {
    ParquetValues values = file.values(group, field);
    PageWriter pages = new PageWriter(field, old.codec, out);
    for (long row = 0; row < file.rows(group); row++) {
      Object value = values.next().map(change).orElse(null);
      pages.add(values.level(), value);
    }
    pages.flush();
    return new ColumnMetaData(
            old.type,
            List.of(Encoding.PLAIN, Encoding.RLE),
            old.path_in_schema,
            old.codec,
            old.num_values,
            pages.unpackedBytes,
            pages.packedBytes,
            position)
        .setKey_value_metadata(old.key_value_metadata);
  }
}
