package org.attestream.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HexFormat;
import java.util.Optional;
import java.util.function.Supplier;
import org.attestream.access.Role;
import org.attestream.access.Tokens;
import org.attestream.local.FolderLock;
import org.attestream.local.Folders;
import org.attestream.record.Nonce;
import org.attestream.record.Trust;

/** A server's folder: its secrets, made on first use for their owner alone, and its trust file. */
final class DataFolder implements AutoCloseable {
  private final FolderLock lock;
  private final Path folder;

  DataFolder(Path folder) throws IOException {
    this.lock = FolderLock.take(folder);
    this.folder = lock.folder();
  }

  Path resolve(String name) {
    return folder.resolve(name);
  }

  /** 32 secret bytes, kept as hex. */
  byte[] secret(String name) throws IOException {
    String file = "secrets/" + name;
    if (!Files.exists(resolve(file)) && trust().isPresent() && name.endsWith(".key")) {
      throw new IOException(
          resolve(file)
              + " is missing, and this folder's log depends on it; restore it from a backup");
    }
    Files.createDirectories(
        resolve("secrets"),
        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    String text = text(file, () -> Nonce.random().toString()).replaceFirst("^0x", "");
    if (!text.matches("[0-9a-fA-F]{64}")) {
      throw new IOException(
          resolve(file) + " does not hold 64 hex digits; restore it from a backup");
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
      Folders.write(resolve(name), (first.get() + "\n").getBytes(UTF_8));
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

  synchronized void save(Trust trust) {
    try {
      Folders.write(
          resolve("trust.json"), (trust.toJson().toPrettyString() + "\n").getBytes(UTF_8));
      Files.setPosixFilePermissions(
          resolve("trust.json"), PosixFilePermissions.fromString("rw-r--r--"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    lock.close();
  }
}
