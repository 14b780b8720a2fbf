package org.attestream.fingerprint.internal.format;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.attestream.fingerprint.table.json.JsonRows;
import org.attestream.record.Malformed;

/** Tells how well a wanted name fits the dotted path of a field. */
public final class FieldName {
  public static final int NO_FIT = 6;

  private static final List<Set<String>> AXES =
      List.of(
          Set.of("lon", "lng", "long", "longitude", "x"),
          Set.of("lat", "latitude", "y"),
          Set.of("z", "depth", "alt", "altitude", "elevation", "height"));

  private final String exact;
  private final String folded;
  private final int axis;

  public FieldName(String name) {
    exact = dotted(name);
    folded = fold(exact);
    axis =
        IntStream.range(0, AXES.size())
            .filter(a -> AXES.get(a).contains(folded))
            .findAny()
            .orElse(-1);
  }

  /** The form in which names are compared: letter case and outer spaces do not count. */
  public static String fold(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC).strip().toLowerCase(Locale.ROOT);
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
  public int fit(String path) {
    String whole = dotted(path);
    int wrapper = path.indexOf(JsonRows.WRAPPER + ".");
    String inner = wrapper < 0 ? whole : dotted(path.substring(wrapper));
    if (whole.equals(exact) || inner.equals(exact)) {
      return 0;
    }
    String lower = fold(whole);
    if (lower.equals(folded) || fold(inner).equals(folded)) {
      return 1;
    }
    if (lower.endsWith("." + folded)) {
      return whole.endsWith(exact) ? 2 : 3;
    }
    return axis >= 0 && ("." + lower).endsWith(".coordinates." + axis) ? 4 : NO_FIT;
  }

  /** The path within its record, without the key of a JSON wrapper around the records. */
  public static String unwrapped(String path) {
    int wrapper = path.indexOf(JsonRows.WRAPPER + ".");
    return wrapper < 0 ? path : path.substring(wrapper + JsonRows.WRAPPER.length() + 1);
  }

  public static String quote(String path) {
    return Malformed.quote(dotted(path));
  }
}
