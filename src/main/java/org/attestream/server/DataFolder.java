package org.attestream.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.attestream.access.Role;
import org.attestream.access.Tokens;
import org.attestream.internal.io.DurableFile;
import org.attestream.internal.io.SmallFile;
import org.attestream.local.FolderLock;
import org.attestream.record.AnchorTarget;
import org.attestream.record.Nonce;
import org.attestream.record.Trust;
import org.jspecify.annotations.Nullable;

/** A server's folder: its secrets, made on first use for their owner alone, and its trust file. */
final class DataFolder implements AutoCloseable {
  private final FolderLock lock;
  private final Path folder;
  private final Path secrets;
  private boolean keysInUse;

  DataFolder(Path folder, @Nullable Path secrets) throws IOException {
    this.lock = FolderLock.take(folder);
    this.folder = lock.folder();
    this.secrets = secrets == null ? this.folder.resolve("secrets") : secrets;
  }

  /** Whether a server in this folder has started or continued a log. */
  boolean hasPublished() {
    return Files.exists(resolve("trust.json")) || Files.exists(resolve(CheckpointFile.NAME));
  }

  /**
   * From here on a missing key is an error: a new one would be wrong for the log and its copies.
   */
  void keysAreInUse() {
    keysInUse = true;
  }

  Path resolve(String name) {
    return folder.resolve(name);
  }

  /** 32 secret bytes, kept as hex. */
  byte[] secret(String name) throws IOException {
    Path file = secrets.resolve(name);
    if (!Files.exists(file)) {
      if (keysInUse) {
        throw new IOException(
            file
                + " is missing, and the log depends on it; restore it from a backup, or name the"
                + " log's keys with --secrets");
      }
      Files.createDirectories(
          secrets,
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
      DurableFile.createOwnerOnly(file, (Nonce.random() + "\n").getBytes(UTF_8));
    }
    String text = SmallFile.text(file).strip().replaceFirst("^0x", "");
    if (!text.matches("[0-9a-fA-F]{64}")) {
      throw new IOException(file + " does not hold 64 hex digits; restore it from a backup");
    }
    return HexFormat.of().parseHex(text);
  }

  String password(String name) throws IOException {
    return HexFormat.of().formatHex(secret(name + ".password"));
  }

  String token(Role role) throws IOException {
    String token = text(role + ".token", Tokens::generate);
    if (token.length() < 32) {
      throw new IOException(
          resolve(role + ".token") + " is too short to be safe; delete it to get a new token");
    }
    return token;
  }

  private String text(String name, Supplier<String> first) throws IOException {
    if (!Files.exists(resolve(name))) {
      DurableFile.replaceOwnerOnly(resolve(name), (first.get() + "\n").getBytes(UTF_8));
    }
    return Files.readString(resolve(name)).strip();
  }

  /** The trust file, which exists once this folder's keys have started a log. */
  Optional<Trust> trust() throws IOException {
    Path file = resolve("trust.json");
    return Files.exists(file)
        ? Optional.of(Trust.parse(Files.readAllBytes(file)))
        : Optional.empty();
  }

  /**
   * Writes the trust file and returns it. It loses no target, even if an old database lacks some.
   */
  synchronized Trust save(Trust current) {
    try {
      List<AnchorTarget> known =
          trust().filter(current::sameLog).map(Trust::anchors).orElse(List.of());
      Trust trust =
          current.anchors().containsAll(known)
              ? current
              : new Trust(
                  current.logKey(),
                  current.provider(),
                  Stream.concat(known.stream(), current.anchors().stream()).distinct().toList());
      DurableFile.replaceOwnerOnly(
          resolve("trust.json"), (trust.toJson().toPrettyString() + "\n").getBytes(UTF_8));
      Files.setPosixFilePermissions(
          resolve("trust.json"), PosixFilePermissions.fromString("rw-r--r--"));
      return trust;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    lock.close();
  }
}
