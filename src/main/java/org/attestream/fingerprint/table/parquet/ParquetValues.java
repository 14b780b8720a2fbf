package org.attestream.fingerprint.table.parquet;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Optional;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.attestream.record.Malformed;
import org.jspecify.annotations.Nullable;

/** The values of one column in one row group. Not thread-safe. */
public final class ParquetValues {
  private final ParquetField field;
  private final String place;
  private final @Nullable ColumnReader reader;
  private boolean started;
  private int level;

  ParquetValues(ParquetFile file, RowGroup group, int column) {
    field = file.fields().get(column);
    place = "column " + Malformed.quote(field.path());
    ColumnMetaData chunk = group.columns.get(column).meta_data;
    boolean unread = field.kind() == ParquetField.Kind.LIST || group.num_rows == 0;
    reader =
        unread
            ? null
            : ParquetFile.decode(
                place,
                () -> {
                  if (chunk.num_values != group.num_rows || chunk.type != field.element.type) {
                    throw new IOException("a column does not fit its row group");
                  }
                  ChunkPages pages =
                      new ChunkPages(
                          chunk, file.bytes(ParquetFile.start(chunk), chunk.total_compressed_size));
                  return new ColumnReaderImpl(
                      field.descriptor, pages, new PrimitiveConverter() {}, null);
                });
  }

  /**
   * The next row's Double, Float, BigDecimal or bytes of text, or a String that describes anything
   * else. Empty for a null, and for a list.
   */
  public Optional<Object> next() {
    ColumnReader values = reader;
    return values == null
        ? Optional.empty()
        : ParquetFile.decode(
            place,
            () -> {
              if (started) {
                values.consume();
              }
              started = true;
              level = values.getCurrentDefinitionLevel();
              return level == field.descriptor.getMaxDefinitionLevel()
                  ? Optional.of(read(values))
                  : Optional.empty();
            });
  }

  /** Tells a null from a null struct around it. */
  int level() {
    return level;
  }

  private Object read(ColumnReader values) {
    return switch (field.kind()) {
      case DOUBLE -> Double.valueOf(values.getDouble());
      case FLOAT -> Float.valueOf(values.getFloat());
      case FIXED -> new BigDecimal(units(values), field.scale());
      case TEXT -> values.getBinary().getBytes();
      case BOOLEAN -> String.valueOf(values.getBoolean());
      case DATE -> LocalDate.ofEpochDay(values.getInteger()).toString();
      case TIMESTAMP -> timestamp(values.getLong());
      case LIST, OTHER -> {
        values.skip();
        yield "";
      }
    };
  }

  private BigInteger units(ColumnReader values) {
    return switch (field.element.type) {
      case INT32 ->
          BigInteger.valueOf(
              field.unsigned ? Integer.toUnsignedLong(values.getInteger()) : values.getInteger());
      case INT64 ->
          field.unsigned
              ? new BigInteger(Long.toUnsignedString(values.getLong()))
              : BigInteger.valueOf(values.getLong());
      default -> new BigInteger(values.getBinary().getBytes());
    };
  }

  private String timestamp(long ticks) {
    long perSecond = field.ticksPerSecond();
    int nanos = (int) (Math.floorMod(ticks, perSecond) * (1_000_000_000 / perSecond));
    return LocalDateTime.ofEpochSecond(Math.floorDiv(ticks, perSecond), nanos, ZoneOffset.UTC)
        .format(DateTimeFormatter.ISO_LOCAL_DATE_TIME);
  }
}
