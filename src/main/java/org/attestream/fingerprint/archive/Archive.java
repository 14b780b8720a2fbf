package org.attestream.fingerprint.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.record.Malformed;

/** An open ZIP file within the limits. No member is ever written to a disk under its name. */
final class Archive implements Closeable {
  static final int MAX_MEMBERS = 20_000;
  static final long MAX_UNPACKED_BYTES = 8L << 30;

  /** Stored, Deflate, Deflate64 (which Windows uses for large files) and bzip2. */
  private static final Set<Integer> METHODS = Set.of(0, 8, 9, 12);

  /** The directory's end record, and the longest comment after it. */
  private static final int TAIL_BYTES = 22 + 0xFFFF;

  private final String name;
  private final ZipFile zip;
  private final List<ZipArchiveEntry> entries;

  private Archive(String name, ZipFile zip) {
    this.name = name;
    this.zip = zip;
    this.entries = Collections.list(zip.getEntries());
  }

  static boolean isOne(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      String head = new String(in.readNBytes(4), StandardCharsets.ISO_8859_1);
      return head.equals("PK\3\4") || head.equals("PK\5\6");
    }
  }

  static Archive open(String name, Path file) throws IOException {
    Archive archive;
    if (declaredMembers(file) > MAX_MEMBERS) {
      throw tooMany(name);
    }
    SeekableByteChannel channel = Files.newByteChannel(file);
    try {
      // Latin-1 keeps the bytes of names whose code page the archive does not state.
      archive =
          new Archive(
              name,
              ZipFile.builder()
                  .setSeekableByteChannel(channel)
                  .setCharset(StandardCharsets.ISO_8859_1)
                  .setIgnoreLocalFileHeader(true)
                  .get());
    } catch (IOException | IllegalArgumentException e) {
      channel.close();
      throw new UnusableFile(
          Malformed.quote(name) + ": the ZIP archive is damaged or cut short; make it again");
    }
    try {
      archive.checkLimits();
      return archive;
    } catch (UnusableFile e) {
      archive.close();
      throw e;
    }
  }

  /** Read first, so that a directory of millions is never loaded. The field stops at 65,535. */
  private static int declaredMembers(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      in.skipNBytes(Math.max(0, Files.size(file) - TAIL_BYTES));
      String tail = new String(in.readNBytes(TAIL_BYTES), StandardCharsets.ISO_8859_1);
      int end = tail.lastIndexOf("PK\5\6", tail.length() - 22);
      return end < 0 ? 0 : tail.charAt(end + 10) | (tail.charAt(end + 11) << 8);
    }
  }

  private static UnusableFile tooMany(String name) {
    return new UnusableFile(
        Malformed.quote(name)
            + ": it has more than the limit of "
            + MAX_MEMBERS
            + " members; split it");
  }

  static String nameOf(ZipArchiveEntry entry) {
    return new String(entry.getRawName(), UTF_8);
  }

  private void checkLimits() {
    if (entries.size() > MAX_MEMBERS) {
      throw tooMany(name);
    }
    long room = MAX_UNPACKED_BYTES;
    for (ZipArchiveEntry entry : entries) {
      if (entry.getSize() < 0 || entry.getSize() > room) {
        throw unusable(
            "it unpacks to more than the limit of "
                + (MAX_UNPACKED_BYTES >> 30)
                + " GiB; split it");
      }
      room -= entry.getSize();
      if (entry.getGeneralPurposeBit().usesEncryption()) {
        throw unusable(
            "member "
                + Malformed.quote(nameOf(entry))
                + " is encrypted; make the archive without a password");
      }
      if (!entry.isDirectory() && !METHODS.contains(entry.getMethod())) {
        throw unusable(
            "member "
                + Malformed.quote(nameOf(entry))
                + " has an unusual compression; make the archive with Deflate");
      }
    }
  }

  UnusableFile unusable(String problem) {
    return new UnusableFile(Malformed.quote(name) + ": " + problem);
  }

  List<ZipArchiveEntry> entries() {
    return entries;
  }

  /**
   * Folders, links and the resource forks that macOS adds hold no data, whatever their names say.
   */
  boolean isClaimed(ZipArchiveEntry entry, Scheme scheme) throws IOException {
    if (entry.isDirectory()
        || entry.isUnixSymlink()
        || entry.getName().matches("(?s)(.*/)?(__MACOSX/.*|\\._[^/]*)")) {
      return false;
    }
    try (InputStream in = zip.getInputStream(entry)) {
      return scheme.claims(entry.getName(), in.readNBytes(Scheme.HEAD_BYTES));
    } catch (IOException e) {
      throw damaged(entry);
    }
  }

  byte[] bytes(ZipArchiveEntry entry, int limit) throws IOException {
    if (entry.getSize() > limit) {
      throw unusable(
          "member "
              + Malformed.quote(nameOf(entry))
              + " is larger than the limit of "
              + (limit >> 20)
              + " MiB");
    }
    ByteArrayOutputStream bytes =
        new ByteArrayOutputStream((int) Math.min(entry.getSize(), 1 << 20));
    copy(entry, bytes);
    return bytes.toByteArray();
  }

  /**
   * Holds the member to its declared size and checksum, so the limits cannot be dodged by lying.
   */
  void copy(ZipArchiveEntry entry, OutputStream out) throws IOException {
    CRC32 checksum = new CRC32();
    byte[] buffer = new byte[1 << 16];
    long size = 0;
    try (InputStream in = open(entry)) {
      for (int count;
          (count = read(entry, in, buffer)) >= 0 && (size += count) <= entry.getSize(); ) {
        checksum.update(buffer, 0, count);
        out.write(buffer, 0, count);
      }
    }
    if (size != entry.getSize() || checksum.getValue() != entry.getCrc()) {
      throw damaged(entry);
    }
  }

  private InputStream open(ZipArchiveEntry entry) {
    try {
      return zip.getInputStream(entry);
    } catch (IOException | IllegalArgumentException e) {
      throw damaged(entry);
    }
  }

  private int read(ZipArchiveEntry entry, InputStream in, byte[] buffer) {
    try {
      return in.read(buffer);
    } catch (IOException e) {
      throw damaged(entry);
    }
  }

  private UnusableFile damaged(ZipArchiveEntry entry) {
    return unusable(
        "member " + Malformed.quote(nameOf(entry)) + " is damaged; make the archive again");
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }
}
