package org.attestream.client;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.attestream.internal.io.DurableFile;
import org.attestream.internal.io.Parallel;
import org.attestream.internal.io.SmallFile;
import org.attestream.record.Hash;
import org.attestream.record.SealKey;

/**
 * Opens a sealed folder's parts side by side. A part goes only once its files are checked and
 * durable, so a later run can go on from any point.
 */
record FolderOpener(SealedFolder sealed, SealKey key, Path plain) {
  /** Where the sealed file that proves a wrong key is kept, as {@code verify --sealed} reads it. */
  static final String PROOF = "files";

  /** A file system commits flushes that wait together in one write. */
  private static final int FLUSHES_AT_ONCE = 32;

  /** A file that did not open to its hash. */
  private static final class Mismatch extends IOException {
    private static final long serialVersionUID = 1L;

    final int part;
    final int file;

    Mismatch(int part, int file) {
      this.part = part;
      this.file = file;
    }
  }

  /** Returns the path of a file that the key does not fit, once only the proof of that is left. */
  Optional<String> open() throws IOException {
    Trees.makeFolder(plain);
    removeStrays();
    makeFolders();
    try {
      Parallel.inOrder(
          sealed.layout.partCount(),
          Math.min(8, 2 * Parallel.CORES),
          this::openPart,
          (part, file) -> Files.deleteIfExists(file));
      return Optional.empty();
    } catch (Mismatch e) {
      if (!sealed.isWhole(e.part)) {
        throw new DamagedDownload();
      }
      keepProof(e.part, e.file);
      return Optional.of(sealed.manifest.path(e.file));
    }
  }

  /** Nothing that was put here since an earlier run is followed, or becomes part of the dataset. */
  private void removeStrays() throws IOException {
    Trees.walk(
        plain,
        (entry, attributes) -> {
          String path =
              plain.relativize(entry).toString().replace(plain.getFileSystem().getSeparator(), "/");
          if (!attributes.isDirectory()
              && !(attributes.isRegularFile() && sealed.manifest.indexOf(path) >= 0)) {
            Files.delete(entry);
          }
        });
  }

  private void makeFolders() throws IOException {
    Path made = plain;
    for (int file = 0; file < sealed.manifest.size(); file++) {
      Path folder = folderOf(target(file));
      if (!folder.equals(made)) {
        Files.createDirectories(folder);
        made = folder;
      }
    }
  }

  private Path target(int file) {
    return plain.resolve(sealed.manifest.path(file));
  }

  private static Path folderOf(Path entry) {
    return Objects.requireNonNull(entry.getParent());
  }

  private Path openPart(int part) throws IOException {
    long[] sizes = sealed.layout.sizes(part);
    int first = sealed.firstFile(part);
    List<Path> files = IntStream.range(first, first + sizes.length).mapToObj(this::target).toList();
    if (!Trees.isFile(sealed.part(part))) {
      for (int i = 0; i < sizes.length; i++) {
        if (!Trees.isFile(files.get(i))
            || !SmallFile.sha256(files.get(i)).equals(sealed.manifest.hash(first + i))) {
          throw new DamagedDownload();
        }
      }
      return sealed.part(part);
    }
    Unsealer unsealer = new Unsealer();
    try (FileChannel from = Trees.openFile(sealed.part(part))) {
      long offset = 0;
      for (int i = 0; i < sizes.length; i++) {
        Hash expected = sealed.manifest.hash(first + i);
        SealKey fileKey = sealed.manifest.key(first + i, key);
        try (FileChannel to = FileChannel.open(files.get(i), CREATE, READ, WRITE, NOFOLLOW_LINKS)) {
          Hash found;
          if (sizes.length == 1) {
            flushFolders(files);
            found = unsealer.move(from, fileKey, to.truncate(sizes[i]), expected, Unsealer.SEGMENT);
          } else {
            found = unsealer.copy(from, offset, sizes[i], fileKey, to.truncate(0));
          }
          if (!found.equals(expected)) {
            throw new Mismatch(part, first + i);
          }
        }
        offset += sizes[i];
      }
    }
    if (sizes.length > 1) {
      Parallel.inOrder(files.size(), FLUSHES_AT_ONCE, i -> flush(files.get(i)), (i, file) -> {});
      flushFolders(files);
    }
    return sealed.part(part);
  }

  private static Path flush(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file, WRITE, NOFOLLOW_LINKS)) {
      channel.force(true);
    }
    return file;
  }

  /** Makes the files' names durable, up to the work folder. */
  private void flushFolders(List<Path> files) throws IOException {
    Set<Path> flushed = new HashSet<>();
    for (Path file : files) {
      for (Path at = folderOf(file);
          at.startsWith(sealed.root) && flushed.add(at);
          at = at.equals(sealed.root) ? at : folderOf(at)) {
        DurableFile.flushFolder(at);
      }
    }
  }

  private void keepProof(int part, int file) throws IOException {
    long[] sizes = sealed.layout.sizes(part);
    int index = file - sealed.firstFile(part);
    Path draft = sealed.root.resolve(PROOF + ".draft");
    Trees.delete(draft);
    Path proof = draft.resolve(sealed.manifest.path(file));
    Files.createDirectories(folderOf(proof));
    Trees.delete(plain);
    if (sizes.length == 1) {
      Files.move(sealed.part(part), proof);
    } else {
      try (FileChannel from = FileChannel.open(sealed.part(part));
          FileChannel to = FileChannel.open(proof, CREATE_NEW, WRITE)) {
        long offset = LongStream.of(sizes).limit(index).sum();
        for (long done = 0; done < sizes[index]; ) {
          done += from.transferTo(offset + done, sizes[index] - done, to);
        }
        to.force(true);
      }
    }
    flushFolders(List.of(proof));
    Files.move(draft, sealed.root.resolve(PROOF));
    DurableFile.flushFolder(sealed.root);
    for (int other = 0; other < sealed.layout.partCount(); other++) {
      Files.deleteIfExists(sealed.part(other));
    }
    Files.delete(sealed.root.resolve(SealedFolder.LAYOUT));
  }
}
