package org.attestream.fingerprint.internal.mark.table.trace;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.io.input.BoundedInputStream;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.fingerprint.internal.container.Container;
import org.attestream.fingerprint.internal.container.LocalFile;
import org.attestream.fingerprint.internal.format.CsvHeader;
import org.attestream.fingerprint.internal.mark.table.column.Column;
import org.jspecify.annotations.Nullable;

/**
 * The tables in an archive, one after another, as the shards of one table. A member that cannot be
 * read is passed over. Not thread-safe.
 */
final class ArchiveLeak implements LeakTable {
  private static final Pattern TABLE =
      Pattern.compile(
          "(?is)(.*/)?[^./]*|.*\\.(csv|tsv|tab|psv|txt|dat|json|jsonl|ndjson|parquet|pq)");

  /** Bounds the scratch file; a longer member is read as one that was cut short. */
  private static final int MOST_EXPANSION = 100;

  private final Container archive;
  private final Iterator<Container.Entry> members;
  private final List<Column> columns;
  private final long mostBytes;
  private final Path scratch;
  private @Nullable LeakTable member;
  private long rows;
  private long mostRows;
  private List<Integer> named;

  private ArchiveLeak(
      Container archive, List<Container.Entry> members, List<Column> columns, long size)
      throws IOException {
    this.archive = archive;
    this.members = members.iterator();
    this.columns = columns;
    this.mostBytes = MOST_EXPANSION * size;
    this.named = Collections.nCopies(columns.size(), CsvHeader.ABSENT);
    this.scratch = Files.createTempFile("attestream-leak", null);
  }

  /** Empty unless the file is an archive with a member that may be a table. */
  static Optional<LeakTable> open(LocalFile file, List<Column> columns) throws IOException {
    long size = Files.size(file.path());
    Container archive = Container.open(file).orElse(null);
    if (archive == null) {
      return Optional.empty();
    }
    List<Container.Entry> tables =
        archive.entries().stream()
            .filter(entry -> entry.holdsData() && TABLE.matcher(entry.path()).matches())
            .toList();
    if (tables.isEmpty()) {
      archive.close();
      return Optional.empty();
    }
    return Optional.of(new ArchiveLeak(archive, tables, columns, size));
  }

  @Override
  public boolean next() throws IOException {
    while (member != null || members.hasNext()) {
      try {
        LeakTable table = member == null ? unpack(members.next()) : member;
        member = table;
        if (table.next()) {
          rows++;
          return true;
        }
        if (rows > mostRows && table.named().stream().anyMatch(cell -> cell != CsvHeader.ABSENT)) {
          mostRows = rows;
          named = table.named();
        }
        closeMember();
      } catch (UnusableFile e) {
        closeMember();
      }
    }
    return false;
  }

  /** Parquet is read from its end, so it needs a file. */
  private LeakTable unpack(Container.Entry entry) throws IOException {
    try (InputStream in =
            BoundedInputStream.builder().setInputStream(entry.open()).setMaxCount(mostBytes).get();
        OutputStream out = Files.newOutputStream(scratch)) {
      in.transferTo(out);
    }
    return LeakTable.ofOneFile(new LocalFile(entry.name(), scratch), columns);
  }

  private void closeMember() throws IOException {
    LeakTable closing = member;
    member = null;
    rows = 0;
    if (closing != null) {
      closing.close();
    }
  }

  @Override
  public int size() {
    return requireNonNull(member).size();
  }

  @Override
  public double number(int cell) {
    return requireNonNull(member).number(cell);
  }

  @Override
  public long token(int cell) {
    return requireNonNull(member).token(cell);
  }

  /** As in the longest member that names a marked column. */
  @Override
  public List<Integer> named() {
    return named;
  }

  @Override
  public void close() throws IOException {
    try (archive) {
      closeMember();
    } finally {
      Files.deleteIfExists(scratch);
    }
  }
}
