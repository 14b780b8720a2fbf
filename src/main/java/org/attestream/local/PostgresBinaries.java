package org.attestream.local;

import static java.util.Objects.requireNonNull;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HexFormat;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.attestream.record.Hash;
import org.tukaani.xz.XZInputStream;

/** Unpacks this platform's PostgreSQL from the class path, once for each user and version. */
final class PostgresBinaries {
  private static final int OWNER_EXECUTE = 0x40;

  private PostgresBinaries() {}

  /** Returns the {@code bin} folder. A user with no cache folder gets it under {@code fallback}. */
  static Path install(Path fallback) throws IOException {
    String system = System.getProperty("os.name").startsWith("Mac") ? "darwin" : "linux";
    String processor = System.getProperty("os.arch").equals("aarch64") ? "arm_64" : "x86_64";
    URL archive =
        PostgresBinaries.class.getResource("/postgres-" + system + "-" + processor + ".txz");
    if (archive == null) {
      throw new IOException(
          "this build has no PostgreSQL for %s on %s; give --database-url"
              .formatted(System.getProperty("os.name"), System.getProperty("os.arch")));
    }
    String name;
    try (InputStream in = archive.openStream()) {
      name = "postgres-" + HexFormat.of().formatHex(Hash.sha256(in).bytes(), 0, 8);
    }
    Path home = cache(fallback).resolve(name);
    if (!Files.isDirectory(home)) {
      Path draft = Files.createTempDirectory(home.getParent(), "unpacking-");
      try {
        unpack(archive, draft);
        Files.move(draft, home, StandardCopyOption.ATOMIC_MOVE);
      } catch (IOException e) {
        // Another process may have finished first, which serves as well.
        if (!Files.isDirectory(home)) {
          throw e;
        }
      } finally {
        Folders.delete(draft);
      }
    }
    return home.resolve("bin");
  }

  private static Path cache(Path fallback) {
    Path cache = Path.of(System.getProperty("user.home"), ".cache", "attestream");
    try {
      return cache.isAbsolute() && Files.isWritable(Files.createDirectories(cache))
          ? cache
          : fallback;
    } catch (IOException e) {
      return fallback;
    }
  }

  private static void unpack(URL archive, Path folder) throws IOException {
    try (TarArchiveInputStream tar =
        new TarArchiveInputStream(
            new XZInputStream(new BufferedInputStream(archive.openStream())))) {
      for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
        if (entry.isDirectory()) {
          continue;
        }
        Path file = entry.resolveIn(folder);
        Files.createDirectories(requireNonNull(file.getParent()));
        if (entry.isSymbolicLink()) {
          Files.createSymbolicLink(file, Path.of(entry.getLinkName()));
        } else if (entry.isLink()) {
          Files.createLink(file, folder.resolve(entry.getLinkName()));
        } else {
          Files.copy(tar, file);
          if ((entry.getMode() & OWNER_EXECUTE) != 0) {
            Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-xr-x"));
          }
        }
      }
    }
  }
}
