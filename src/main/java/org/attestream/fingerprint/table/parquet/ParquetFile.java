package org.attestream.fingerprint.table.parquet;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.attestream.record.Malformed;

/** An open Parquet file. Whatever is wrong with it is thrown as {@link Malformed}. */
public final class ParquetFile implements Closeable {
  static final String MAGIC = "PAR1";

  private static final String ENCRYPTED_MAGIC = "PARE";
  private static final int MAX_FOOTER_BYTES = 1 << 26;
  private static final int MAX_DEPTH = 100;
  private static final int MAX_FIELDS = 1 << 14;

  final FileMetaData footer;
  private final FileChannel channel;
  private final List<ParquetField> fields = new ArrayList<>();

  interface Decoding<T> {
    T run() throws IOException;
  }

  public ParquetFile(Path path) throws IOException {
    channel = FileChannel.open(path);
    try {
      footer = decode("its footer", this::readFooter);
    } catch (Malformed e) {
      channel.close();
      throw e;
    }
  }

  /** A header may start with the same four letters, but no page's first byte is printable. */
  public static boolean recognises(Path path) throws IOException {
    try (InputStream in = Files.newInputStream(path)) {
      String head = new String(in.readNBytes(16), StandardCharsets.ISO_8859_1);
      return (head.startsWith(MAGIC) || head.startsWith(ENCRYPTED_MAGIC))
          && head.chars().anyMatch(c -> c < ' ' && c != '\t' && c != '\n' && c != '\r');
    }
  }

  /** Whether any column is packed with gzip, the one codec here that is not pure Java. */
  public boolean usesGzip() {
    return footer.row_groups.stream()
        .flatMap(group -> group.columns.stream())
        .anyMatch(chunk -> chunk.meta_data.codec == CompressionCodec.GZIP);
  }

  /** The decoders trust their input: damage shows as any exception, or as a huge array. */
  static <T> T decode(String place, Decoding<T> step) {
    try {
      return step.run();
    } catch (Malformed e) {
      throw e;
    } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
      throw new Malformed(
          "the Parquet file is damaged, cut off or too large to decode in "
              + place
              + "; copy or export it again");
    }
  }

  private FileMetaData readFooter() throws IOException {
    byte[] tail = bytes(channel.size() - 8, 8).readAllBytes();
    String magic = new String(tail, 4, 4, StandardCharsets.ISO_8859_1);
    int length = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
    refuseEncrypted(magic.equals(ENCRYPTED_MAGIC));
    if (!magic.equals(MAGIC) || length > MAX_FOOTER_BYTES) {
      throw new IOException("no footer");
    }
    FileMetaData read = Util.readFileMetaData(bytes(channel.size() - 8 - length, length), length);
    refuseEncrypted(read.isSetEncryption_algorithm());
    Iterator<SchemaElement> schema = read.schema.iterator();
    addFields(schema, schema.next(), List.of(), 0, false);
    for (RowGroup group : read.row_groups) {
      if (group.columns.size() != fields.size() || group.num_rows < 0) {
        throw new IOException("a row group does not fit the schema");
      }
      for (ColumnChunk chunk : group.columns) {
        long start = start(chunk.meta_data);
        long size = chunk.meta_data.total_compressed_size;
        if (chunk.isSetFile_path() || start < 0 || size < 0 || size > channel.size() - start) {
          throw new IOException("a column lies outside the file");
        }
      }
    }
    return read;
  }

  private static void refuseEncrypted(boolean encrypted) {
    if (encrypted) {
      throw new Malformed("the Parquet file is encrypted; export it without encryption");
    }
  }

  private void addFields(
      Iterator<SchemaElement> schema,
      SchemaElement group,
      List<String> path,
      int definitions,
      boolean repeated) {
    for (int i = 0; i < group.num_children; i++) {
      if (path.size() == MAX_DEPTH || fields.size() == MAX_FIELDS) {
        throw new Malformed(
            "it has over %s columns or %s levels; export fewer".formatted(MAX_FIELDS, MAX_DEPTH));
      }
      SchemaElement child = schema.next();
      boolean list = repeated || child.repetition_type == FieldRepetitionType.REPEATED;
      // The levels inside a list have names that only the writer cares about.
      List<String> names = new ArrayList<>(path);
      names.add(list && !path.isEmpty() ? "" : child.name);
      int level = definitions + (child.repetition_type == FieldRepetitionType.REQUIRED ? 0 : 1);
      if (child.num_children > 0 || !child.isSetType()) {
        addFields(schema, child, names, level, list);
      } else {
        names.removeIf(String::isEmpty);
        fields.add(new ParquetField(String.join(".", names), child, level, list));
      }
    }
  }

  public List<ParquetField> fields() {
    return Collections.unmodifiableList(fields);
  }

  public int groups() {
    return footer.row_groups.size();
  }

  public long rows(int group) {
    return footer.row_groups.get(group).num_rows;
  }

  public ParquetValues values(int group, ParquetField field) {
    return new ParquetValues(this, footer.row_groups.get(group), fields.indexOf(field));
  }

  /** Some writers give 0 for an offset that they do not have. */
  static long start(ColumnMetaData chunk) {
    long dictionary = chunk.dictionary_page_offset;
    return dictionary > 0 && (dictionary < chunk.data_page_offset || chunk.data_page_offset == 0)
        ? dictionary
        : chunk.data_page_offset;
  }

  InputStream bytes(long start, long length) {
    return new BufferedInputStream(
        new InputStream() {
          private long done;

          @Override
          public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
          }

          @Override
          public int read(byte[] into, int offset, int wanted) throws IOException {
            int read =
                done == length
                    ? -1
                    : channel.read(
                        ByteBuffer.wrap(into, offset, (int) Math.min(wanted, length - done)),
                        start + done);
            done += Math.max(0, read);
            return read;
          }
        });
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
