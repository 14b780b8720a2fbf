package org.attestream.internal.io;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.LongConsumer;
import org.attestream.record.Malformed;
import org.attestream.record.Manifest;

/**
 * The files of a folder on this machine, in a manifest's order. Links are followed, since model and
 * dataset caches are made of them. Nothing is passed over silently.
 */
public final class LocalFolder {
  /** One file; its path is relative, with slashes. */
  public record File(String path, long size) {}

  private final Path root;
  private final List<File> files;

  private LocalFolder(Path root, List<File> files) {
    this.root = root;
    this.files = files;
  }

  /** Lists a folder of any size. */
  public static LocalFolder list(Path root) throws IOException {
    return list(root, count -> {});
  }

  /** Lists a folder that is to be a dataset, and stops as soon as it has too many files. */
  public static LocalFolder listDataset(Path root) throws IOException {
    return list(root, Manifest::checkCount);
  }

  private static LocalFolder list(Path root, LongConsumer counted) throws IOException {
    List<File> files = new ArrayList<>();
    try {
      Files.walkFileTree(
          root,
          Set.of(FileVisitOption.FOLLOW_LINKS),
          Integer.MAX_VALUE,
          new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
              if (!attributes.isRegularFile()) {
                throw new Malformed(
                    file + " is a broken link, a pipe or a device; move it out of " + root);
              }
              files.add(new File(relative(root, file), attributes.size()));
              counted.accept(files.size());
              return FileVisitResult.CONTINUE;
            }
          });
    } catch (FileSystemLoopException loop) {
      throw new Malformed(loop.getFile() + " links to a folder that holds it; remove the link");
    }
    files.sort(Comparator.comparing(File::path, Manifest::comparePaths));
    LocalFolder folder = new LocalFolder(root, Collections.unmodifiableList(files));
    if (folder.bytes() == 0) {
      throw new Malformed(root + " holds no data: it has no files, or only empty ones");
    }
    return folder;
  }

  private static String relative(Path root, Path file) {
    String path =
        root.relativize(file).toString().replace(root.getFileSystem().getSeparator(), "/");
    // Java reads bytes that it cannot decode as U+FFFD, so two such names would look the same.
    if (path.indexOf('\uFFFD') >= 0) {
      throw new Malformed(
          "cannot read the name of " + file + "; use UTF-8 for names and the locale");
    }
    return path;
  }

  public List<File> files() {
    return files;
  }

  public Path resolve(int file) {
    return root.resolve(files.get(file).path);
  }

  /** The size of all files together. */
  public long bytes() {
    return files.stream().mapToLong(File::size).sum();
  }

  /** Hashes the files on all cores and writes their {@link Manifest}. Progress is in bytes. */
  public void writeManifest(OutputStream out, Progress progress) throws IOException {
    long total = bytes();
    long[] done = {0};
    out.write(Manifest.header());
    Parallel.inOrder(
        files.size(),
        Parallel.CORES,
        file -> SmallFile.sha256(resolve(file)),
        (file, hash) -> {
          out.write(Manifest.line(hash, files.get(file).path));
          done[0] += files.get(file).size;
          progress.at(done[0], total);
        });
  }
}
