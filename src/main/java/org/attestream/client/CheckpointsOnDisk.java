package org.attestream.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import org.attestream.internal.io.DurableFile;
import org.attestream.internal.io.SmallFile;
import org.attestream.record.Checkpoint;
import org.attestream.record.Hash;
import org.attestream.record.LogKey;
import org.attestream.record.Malformed;
import org.attestream.record.Receipt;
import org.jspecify.annotations.Nullable;

/**
 * Checkpoints in a folder that processes may share. It is named after the log and not the server,
 * so that a second address cannot show a second history.
 */
final class CheckpointsOnDisk implements CheckpointStore {
  /** A file lock excludes other processes only. */
  private static final Object THIS_PROCESS = new Object();

  private static final String UNPROVEN = "unproven-";

  private final LogKey key;
  private final Path folder;
  private final Path newestFile;

  /** Finds trouble with the folder now, before anything is sent. */
  CheckpointsOnDisk(Path parent, LogKey key) throws IOException {
    this.key = key;
    this.folder = parent.resolve(SafeName.of(key.origin()) + "-" + tag(key));
    this.newestFile = folder.resolve("checkpoint");
    try {
      Files.createDirectories(folder);
      synchronized (THIS_PROCESS) {
        lockFile().close();
      }
    } catch (IOException e) {
      throw new IOException(
          "cannot keep the log's checkpoints in %s; make it writable, or set ATTESTREAM_HOME to a folder that is"
              .formatted(folder),
          e);
    }
    read(newestFile);
  }

  Path folder() {
    return folder;
  }

  @Override
  public @Nullable Checkpoint newest() {
    try {
      return read(newestFile);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public boolean advance(@Nullable Checkpoint expected, Checkpoint next) {
    synchronized (THIS_PROCESS) {
      try (FileChannel lock = lockFile()) {
        // Closing the channel releases it.
        lock.lock();
        if (!Objects.equals(expected, read(newestFile))) {
          return false;
        }
        DurableFile.replace(newestFile, next.toString().getBytes(UTF_8));
        return true;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  @Override
  public List<Checkpoint> unproven() {
    List<Checkpoint> found = new ArrayList<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, UNPROVEN + "*")) {
      for (Path file : files) {
        Checkpoint checkpoint = read(file);
        if (checkpoint != null) {
          found.add(checkpoint);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return found;
  }

  @Override
  public void addUnproven(Checkpoint checkpoint) {
    try {
      save(folder, UNPROVEN + tag(checkpoint), "", checkpoint.toString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void removeUnproven(Checkpoint checkpoint) {
    try {
      Files.deleteIfExists(folder.resolve(UNPROVEN + tag(checkpoint)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public Diverged keep(Diverged evidence) {
    Path place = folder.resolve("evidence-" + tag(evidence.remembered() + "\n" + evidence.shown()));
    try {
      save(place, "remembered", ".checkpoint", evidence.remembered().toString());
      save(place, "shown", ".checkpoint", evidence.shown().toString());
      String kept = "Both signed checkpoints are kept in " + place;
      if (evidence.receipt().isPresent()) {
        Receipt receipt = evidence.receipt().get();
        Path file = save(place, receipt.id().toString(), ".receipt.json", receipt + "\n");
        kept += ", with this call's receipt as " + file.getFileName();
      }
      return evidence.adding(
          kept + ". Show them to an auditor. To accept the log as it is now, delete " + newestFile);
    } catch (IOException e) {
      return evidence.adding(
          "The evidence could not be saved in %s, so keep this text:%n%s%n%s%n%s"
              .formatted(
                  place,
                  evidence.remembered(),
                  evidence.shown(),
                  evidence.receipt().map(Receipt::toString).orElse("")));
    }
  }

  private FileChannel lockFile() throws IOException {
    return FileChannel.open(
        folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
  }

  /** Null if there is no such file. A damaged one must not be held against the server. */
  private @Nullable Checkpoint read(Path file) throws IOException {
    String damaged = file + " is not a signed checkpoint of this log; restore it or delete it";
    Checkpoint checkpoint;
    try {
      checkpoint = Checkpoint.parse(SmallFile.text(file).replace("\r\n", "\n"));
    } catch (NoSuchFileException e) {
      return null;
    } catch (Malformed e) {
      throw new IOException(damaged, e);
    }
    if (!checkpoint.signedBy(key)) {
      throw new IOException(damaged);
    }
    return checkpoint;
  }

  private static Path save(Path place, String stem, String rest, String text) throws IOException {
    try (DurableFile saved = DurableFile.in(place)) {
      saved.write(text.getBytes(UTF_8));
      return saved.keep(stem, rest);
    }
  }

  private static String tag(Object value) {
    return HexFormat.of().formatHex(Hash.sha256(value.toString().getBytes(UTF_8)).bytes(), 0, 16);
  }
}
