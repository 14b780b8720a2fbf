package org.attestream.tracing;

import java.util.List;

/**
 * The ids under which a trace knows its masters. A dataset of one file has its record's id. A file
 * of a folder has a negative one, which holds the record's id and its place in the manifest.
 */
final class FileIds {
  /** Enough for the most files that a manifest may have. */
  private static final int PLACE_BITS = 20;

  private FileIds() {}

  static long of(long dataset, int place) {
    return ~((dataset << PLACE_BITS) | place);
  }

  static boolean isInFolder(long id) {
    return id < 0;
  }

  static long dataset(long id) {
    return isInFolder(id) ? ~id >>> PLACE_BITS : id;
  }

  static int place(long id) {
    return (int) (~id & ((1 << PLACE_BITS) - 1));
  }

  /** Each once, in the order of its first file. */
  static List<Long> datasets(List<Long> ids) {
    return ids.stream().map(FileIds::dataset).distinct().toList();
  }
}
