package org.attestream.fingerprint.internal.mark.table;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.attestream.fingerprint.FileAssessment;
import org.attestream.fingerprint.FileAssessment.Kind;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.fingerprint.internal.FileRoles;
import org.attestream.fingerprint.internal.container.LocalFile;
import org.attestream.fingerprint.internal.format.Records;
import org.attestream.fingerprint.internal.mark.table.column.Column;

/** Tells a folder's tables from its other files. */
final class TableShards {
  private static final int HEAD_BYTES = 16;

  private static final Pattern TEXT_TABLE =
      Pattern.compile(
          "(?is).*\\.(csv|tsv|tab|psv|json|jsonl|ndjson|geojsonl?)([-._][0-9][-0-9of]*)?");

  private static final Pattern PARQUET = Pattern.compile("(?is).*\\.(parquet|parq|pq)");

  /** Names that promise nothing, such as part-00000. Such a file is marked if it can be. */
  private static final Pattern MAYBE_TABLE =
      Pattern.compile("(?is).*\\.(txt|dat|data|log|train|test|[0-9]+)|(.*/)?[^./]+");

  private TableShards() {}

  static FileAssessment assess(Master master, List<Column> columns) throws IOException {
    LocalFile file = LocalFile.of(master);
    if (Records.isParquet(file)) {
      return TableAssessor.assess(master, columns).inFolder();
    }
    byte[] head = file.head(HEAD_BYTES);
    if (FileRoles.isPacked(file.name(), head)) {
      return FileAssessment.unmarked(Kind.PACKED);
    }
    if (PARQUET.matcher(file.name()).matches()) {
      throw file.unusable("it does not start as a Parquet file does; export or download it again");
    }
    if (TEXT_TABLE.matcher(file.name()).matches()) {
      // Spark and others write an empty file for a partition without rows.
      return head.length == 0
          ? FileAssessment.nothingToMark(file.unusable("the file is empty"))
          : TableAssessor.assess(master, columns).inFolder();
    }
    if (head.length == 0 || !MAYBE_TABLE.matcher(file.name()).matches()) {
      return FileAssessment.unmarked(Kind.OTHER);
    }
    try {
      return TableAssessor.assess(master, columns).inFolder();
    } catch (UnusableFile e) {
      return FileAssessment.nothingToMark(e);
    }
  }
}
