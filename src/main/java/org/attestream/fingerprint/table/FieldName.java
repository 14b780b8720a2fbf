package org.attestream.fingerprint.table;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.attestream.fingerprint.table.json.JsonRows;
import org.attestream.record.Malformed;

/** Tells how well a marked column's name fits the dotted path of a field. */
final class FieldName {
  static final int NO_FIT = 6;

  private static final List<Set<String>> AXES =
      List.of(
          Set.of("lon", "lng", "long", "longitude", "x"),
          Set.of("lat", "latitude", "y"),
          Set.of("z", "depth", "alt", "altitude", "elevation", "height"));

  private final String exact;
  private final String folded;
  private final int axis;

  FieldName(Column column) {
    exact = dotted(column.name());
    folded = Column.fold(exact);
    axis =
        IntStream.range(0, AXES.size())
            .filter(a -> AXES.get(a).contains(folded))
            .findAny()
            .orElse(-1);
  }

  private static String dotted(String path) {
    return path.strip()
        .replaceAll("\\[(\\d+)]", ".$1")
        .replace("[*]", "")
        .replace(JsonRows.WRAPPER, "")
        .replaceFirst("^\\$?\\.", "");
  }

  /**
   * Less is better: 0 for the whole path, 2 for its end, 4 for a GeoJSON axis, or {@link #NO_FIT}.
   * Other letter case adds 1.
   */
  int fit(String path) {
    String whole = dotted(path);
    int wrapper = path.indexOf(JsonRows.WRAPPER + ".");
    String inner = wrapper < 0 ? whole : dotted(path.substring(wrapper));
    if (whole.equals(exact) || inner.equals(exact)) {
      return 0;
    }
    String lower = Column.fold(whole);
    if (lower.equals(folded) || Column.fold(inner).equals(folded)) {
      return 1;
    }
    if (lower.endsWith("." + folded)) {
      return whole.endsWith(exact) ? 2 : 3;
    }
    return axis >= 0 && ("." + lower).endsWith(".coordinates." + axis) ? 4 : NO_FIT;
  }

  static String quote(String path) {
    return Malformed.quote(dotted(path));
  }
}
