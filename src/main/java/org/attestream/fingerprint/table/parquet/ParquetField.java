package org.attestream.fingerprint.table.parquet;

import java.math.BigInteger;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type.Repetition;
import org.attestream.record.Malformed;

/** A column of a Parquet schema, and what its stored values mean. */
public final class ParquetField {
  public enum Kind {
    DOUBLE,
    FLOAT,
    /** An integer or a decimal. */
    FIXED,
    TEXT,
    BOOLEAN,
    DATE,
    TIMESTAMP,
    LIST,
    OTHER
  }

  private static final int MAX_SCALE = 76;

  final SchemaElement element;
  final ColumnDescriptor descriptor;
  final boolean unsigned;
  private final String path;
  private final LogicalType logical;
  private final String legacy;
  private final Kind kind;

  ParquetField(String path, SchemaElement element, int definitions, boolean repeated) {
    this.path = path;
    this.element = element;
    logical = element.isSetLogicalType() ? element.logicalType : new LogicalType();
    ConvertedType converted = element.converted_type;
    legacy = converted == null ? "" : converted.name();
    unsigned =
        legacy.startsWith("UINT") || (logical.isSetINTEGER() && !logical.getINTEGER().isSigned);
    String stored = element.type.name();
    PrimitiveTypeName type =
        PrimitiveTypeName.valueOf(stored.equals("BYTE_ARRAY") ? "BINARY" : stored);
    descriptor =
        new ColumnDescriptor(
            new String[] {path},
            new PrimitiveType(Repetition.OPTIONAL, type, element.type_length, path),
            0,
            definitions);
    kind = repeated ? Kind.LIST : classify();
    if (scale() < 0 || scale() > MAX_SCALE || precision() < 0 || precision() > MAX_SCALE) {
      throw new Malformed(
          "column "
              + Malformed.quote(path)
              + " has over "
              + MAX_SCALE
              + " digits; save it as a double");
    }
  }

  private Kind classify() {
    if (isDecimal()) {
      return Kind.FIXED;
    }
    if (logical.isSetDATE() || legacy.equals("DATE")) {
      return Kind.DATE;
    }
    if (logical.isSetTIMESTAMP() || legacy.startsWith("TIMESTAMP")) {
      return Kind.TIMESTAMP;
    }
    return switch (element.type) {
      case DOUBLE -> Kind.DOUBLE;
      case FLOAT -> Kind.FLOAT;
      case BOOLEAN -> Kind.BOOLEAN;
      case BYTE_ARRAY -> Kind.TEXT;
      case INT32, INT64 ->
          logical.isSetTIME() || legacy.startsWith("TIME") ? Kind.OTHER : Kind.FIXED;
      default -> Kind.OTHER;
    };
  }

  private boolean isDecimal() {
    return logical.isSetDECIMAL() || legacy.equals("DECIMAL");
  }

  /** Its name, after those of any structs around it, joined by dots. */
  public String path() {
    return path;
  }

  public Kind kind() {
    return kind;
  }

  /** How many decimals a {@link Kind#FIXED} column has. */
  public int scale() {
    return logical.isSetDECIMAL() ? logical.getDECIMAL().scale : isDecimal() ? element.scale : 0;
  }

  private int precision() {
    return logical.isSetDECIMAL()
        ? logical.getDECIMAL().precision
        : isDecimal() ? element.precision : 0;
  }

  /** The nearest unscaled value that a {@link Kind#FIXED} column can hold. */
  BigInteger clamp(BigInteger units) {
    if (isDecimal()) {
      BigInteger most = BigInteger.TEN.pow(precision()).subtract(BigInteger.ONE);
      return units.min(most).max(most.negate());
    }
    String width = legacy.contains("INT_") ? legacy : element.type.name();
    int bits =
        logical.isSetINTEGER()
            ? logical.getINTEGER().bitWidth
            : Integer.parseInt(width.replaceAll("\\D", ""));
    BigInteger beyond = BigInteger.ONE.shiftLeft(unsigned ? bits : bits - 1);
    return units
        .min(beyond.subtract(BigInteger.ONE))
        .max(unsigned ? BigInteger.ZERO : beyond.negate());
  }

  long ticksPerSecond() {
    if (!logical.isSetTIMESTAMP()) {
      return legacy.endsWith("MILLIS") ? 1_000 : 1_000_000;
    }
    TimeUnit unit = logical.getTIMESTAMP().unit;
    return unit.isSetMILLIS() ? 1_000 : unit.isSetMICROS() ? 1_000_000 : 1_000_000_000;
  }
}
