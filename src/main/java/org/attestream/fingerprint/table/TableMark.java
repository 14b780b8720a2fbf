package org.attestream.fingerprint.table;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Mark;
import org.attestream.fingerprint.internal.format.FieldName;
import org.attestream.fingerprint.internal.mark.table.TableFingerprint;
import org.attestream.fingerprint.internal.mark.table.column.Column;
import org.attestream.record.Fields;
import org.attestream.record.Json;
import org.attestream.record.Malformed;
import org.jspecify.annotations.Nullable;

/** A table feed's settings: which columns carry the mark, and how strongly. */
public final class TableMark implements Mark {
  public static final String TYPE = "table";
  public static final int VERSION = 1;

  private static final int MAX_COLUMNS = 64;

  private final List<Column> columns;

  private TableMark(List<Column> columns) {
    this.columns = columns;
  }

  /** Reads the fields that follow the type and the version. */
  public static TableMark read(Fields fields) {
    List<Column> columns =
        fields.list("columns", json -> Fields.read(json, "mark.columns[]", Column::read));
    if (columns.isEmpty() || columns.size() > MAX_COLUMNS) {
      throw new Malformed("a table mark needs 1 to " + MAX_COLUMNS + " columns");
    }
    Set<String> names = new HashSet<>();
    for (Column column : columns) {
      if (!names.add(FieldName.fold(column.name()))) {
        throw new Malformed("the column " + column + " is listed twice; list it once");
      }
    }
    return new TableMark(columns);
  }

  @Override
  public String type() {
    return TYPE;
  }

  @Override
  public ObjectNode toJson() {
    ObjectNode json = Json.object().put("type", TYPE).put("version", VERSION);
    ArrayNode array = json.putArray("columns");
    columns.forEach(column -> array.add(column.toJson()));
    return json;
  }

  @Override
  public Fingerprint fingerprint() {
    return new TableFingerprint(columns);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TableMark mark && toJson().equals(mark.toJson());
  }

  @Override
  public int hashCode() {
    return toJson().hashCode();
  }

  @Override
  public String toString() {
    return toJson().toString();
  }
}
