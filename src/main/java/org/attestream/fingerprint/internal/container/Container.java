package org.attestream.fingerprint.internal.container;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.attestream.fingerprint.UnusableFile;

/** An open file that holds other files. A new kind is added to {@link #open}. Not thread-safe. */
public interface Container extends Closeable {
  /** A file, folder or link in a container. Valid while that is open. */
  interface Entry extends DataFile {
    Pattern ESCAPING_PATH = Pattern.compile("^([/\\\\]|[A-Za-z]:)|(^|[/\\\\])\\.\\.([/\\\\]|$)");

    Pattern RESOURCE_FORK = Pattern.compile("(?s)(.*/)?(__MACOSX/.*|\\._[^/]*)");

    /** Its index in {@link Container#entries}. */
    int position();

    /** As stored: only its ASCII characters are sure to be decoded rightly. */
    String path();

    boolean isFolder();

    boolean isLink();

    /**
     * Folders, links and the resource forks that macOS adds hold no data, whatever their names say.
     */
    default boolean holdsData() {
      return !isFolder() && !isLink() && !RESOURCE_FORK.matcher(path()).matches();
    }

    /** Whether a tool that trusts the path would unpack it outside the target folder. */
    default boolean escapes() {
      return ESCAPING_PATH.matcher(path()).find();
    }
  }

  /** Decides what a copy holds in place of each entry. */
  @FunctionalInterface
  interface Replacement {
    /** Empty to keep the entry as it is. */
    Optional<byte[]> of(Entry entry) throws IOException;
  }

  static boolean recognises(DataFile file) throws IOException {
    return ZipContainer.recognises(file);
  }

  /** Empty if the file is not a container. Refuses one that is damaged or past a limit. */
  static Optional<Container> open(LocalFile file) throws IOException {
    return recognises(file) ? Optional.of(ZipContainer.open(file)) : Optional.empty();
  }

  /** In the stored order. */
  List<Entry> entries();

  /** Refuses a container whose copy would not fit in this program's heap, and names the fix. */
  void requireHeapToCopy();

  /** Writes a container of the same kind, names, order, times and modes. Leaves the stream open. */
  void writeCopy(Replacement replacement, OutputStream out) throws IOException;

  UnusableFile unusable(String problem);
}
