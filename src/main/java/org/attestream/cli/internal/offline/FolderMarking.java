package org.attestream.cli.internal.offline;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.attestream.fingerprint.Assessment;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.FolderFingerprint;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Master;
import org.attestream.internal.io.LocalFolder;
import org.attestream.internal.io.Parallel;
import org.attestream.internal.terminal.Failure;
import org.attestream.local.Folders;
import org.attestream.record.Manifest;

/** Writes the copies of a local folder, with the selection and the bytes that a server would. */
final class FolderMarking {
  private final Fingerprint fingerprint;
  private final LocalFolder folder;
  private final Manifest manifest;
  private final FolderFingerprint.Selection selection;
  private final List<Path> copies;

  /** Reads the folder, and refuses if writing {@code copies} would lose or change anything. */
  FolderMarking(Fingerprint fingerprint, Path root, List<Path> copies) throws IOException {
    this.fingerprint = fingerprint;
    this.copies = copies;
    for (Path copy : copies) {
      if (realPath(copy).startsWith(root.toRealPath())) {
        throw Failure.usage(
            "the copies would be inside the master " + root + "; give another --out");
      }
    }
    this.folder = LocalFolder.listDataset(root);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    folder.writeManifest(bytes, (done, total) -> {});
    this.manifest = Manifest.parse(ByteBuffer.wrap(bytes.toByteArray()));
    manifest.requireSafePaths();
    requireReplaceable(copies.stream().filter(FolderMarking::exists).toList());
    this.selection = new FolderFingerprint(fingerprint).assess(manifest.size(), this::master);
  }

  private static boolean exists(Path path) {
    return Files.exists(path, LinkOption.NOFOLLOW_LINKS);
  }

  /** Resolves the links of as much of the path as exists. */
  private static Path realPath(Path path) throws IOException {
    Path absolute = path.toAbsolutePath();
    Path parent = absolute.getParent();
    return parent == null || Files.exists(absolute)
        ? absolute.toRealPath()
        : realPath(parent).resolve(String.valueOf(absolute.getFileName())).normalize();
  }

  /** An earlier copy is replaced, but never a master or a file that the folder does not have. */
  private void requireReplaceable(List<Path> earlier) throws IOException {
    for (Path copy : earlier) {
      try (Stream<Path> files = Files.walk(copy)) {
        if (files
            .filter(file -> !Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS))
            .map(file -> copy.relativize(file).toString().replace('\\', '/'))
            .anyMatch(path -> manifest.indexOf(path) < 0)) {
          throw Failure.usage(
              copy + " exists and is not a copy of this folder; remove it, or give another --out");
        }
      }
    }
    Set<Path> replaced = new HashSet<>();
    for (Path copy : earlier) {
      replaced.add(copy.toRealPath());
    }
    for (int file = 0; !replaced.isEmpty() && file < manifest.size(); file++) {
      for (Path at = folder.resolve(file).toRealPath(); at != null; at = at.getParent()) {
        if (replaced.contains(at)) {
          throw Failure.usage(
              "a copy would replace the master " + folder.resolve(file) + "; give another --out");
        }
      }
    }
  }

  private Master master(int file) {
    return new Master(0, manifest.path(file), manifest.hash(file), () -> folder.resolve(file));
  }

  Assessment assessment() {
    return selection.assessment();
  }

  /** Each copy appears under its name only when it is whole. */
  void write(List<MarkKey> keys) throws IOException {
    int side = manifest.size() < Parallel.CORES ? Parallel.CORES : 1;
    Parallel.inOrder(keys.size(), side, i -> write(keys.get(i), copies.get(i)), (i, copy) -> {});
  }

  /** Where a copy is written before it gets its name. */
  static Path draftOf(Path copy) {
    return copy.resolveSibling(
        "." + copy.getFileName() + "." + ProcessHandle.current().pid() + ".part");
  }

  private Path write(MarkKey key, Path copy) throws IOException {
    Path draft = draftOf(copy);
    try {
      Parallel.inOrder(
          manifest.size(), Parallel.CORES, file -> writeFile(file, key, draft), (file, path) -> {});
      Folders.delete(copy);
      return Files.move(draft, copy, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Folders.delete(draft);
    }
  }

  private Path writeFile(int file, MarkKey key, Path draft) throws IOException {
    Path target = draft.resolve(manifest.path(file));
    Path parent = requireNonNull(target.getParent());
    if (!Files.isDirectory(parent)) {
      Files.createDirectories(parent);
    }
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(target))) {
      if (selection.marked().get(file)) {
        fingerprint.writeCopy(master(file), key, out);
      } else {
        Files.copy(folder.resolve(file), out);
      }
    }
    return target;
  }
}
