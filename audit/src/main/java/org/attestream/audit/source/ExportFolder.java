package org.attestream.audit.source;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.attestream.internal.io.SmallFile;
import org.attestream.record.Malformed;

/** An export on disk. {@link Exporter} writes one. */
public final class ExportFolder implements LogSource {
  static final String ENTRIES = "entries.jsonl";
  static final String CHECKPOINT = "checkpoint";
  static final String ANCHOR = "anchor.json";

  private final Path folder;

  public ExportFolder(Path folder) {
    if (!Files.isRegularFile(folder.resolve(ENTRIES))) {
      throw new Malformed(
          folder
              + " is not an export: it has no "
              + ENTRIES
              + "; name the folder that 'export --out' wrote");
    }
    if (!Files.isRegularFile(folder.resolve(CHECKPOINT))) {
      throw new Malformed(
          "the export in "
              + folder
              + " has no checkpoint, so it is unfinished; run 'export' again");
    }
    this.folder = folder;
  }

  @Override
  public boolean live() {
    return false;
  }

  /**
   * A checkpoint holds no carriage return and ends in one line feed, whatever an editor made of it.
   */
  @Override
  public String checkpoint() throws IOException {
    return SmallFile.text(folder.resolve(CHECKPOINT)).replaceAll("\r\n?", "\n").strip() + "\n";
  }

  @Override
  public Optional<ClaimedAnchor> claimedAnchor() throws IOException {
    Path file = folder.resolve(ANCHOR);
    try {
      return Files.exists(file)
          ? Optional.of(ClaimedAnchor.parse(SmallFile.bytes(file)))
          : Optional.empty();
    } catch (Malformed e) {
      throw new IOException(
          file + " is damaged (" + e.getMessage() + "); delete it, or run 'export' again", e);
    }
  }

  @Override
  public Cursor entries(long from) throws IOException {
    Lines lines = lines(folder.resolve(ENTRIES));
    for (long skipped = 0; skipped < from && lines.next() != null; ) {
      skipped++;
    }
    return lines;
  }

  static Lines lines(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] first = in.readNBytes(2);
      if (first.length == 2 && (first[0] == 0 || first[1] == 0 || (first[0] & 0xFE) == 0xFE)) {
        throw new IOException(
            file + " was saved as UTF-16; convert it back to UTF-8, or export again");
      }
    }
    return new Lines(Files.newInputStream(file));
  }
}
