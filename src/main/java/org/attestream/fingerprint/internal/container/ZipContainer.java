package org.attestream.fingerprint.internal.container;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.attestream.fingerprint.UnusableFile;

/** An open ZIP file within the limits. No member is ever written to a disk under its name. */
public final class ZipContainer implements Container {
  public static final int MAX_MEMBERS = 20_000;
  static final long MAX_UNPACKED_BYTES = 8L << 30;

  /** Stored, Deflate, Deflate64 (which Windows uses for large files) and bzip2. */
  private static final Set<Integer> METHODS = Set.of(0, 8, 9, 12);

  /** The directory's end record, and the longest comment after it. */
  private static final int TAIL_BYTES = 22 + 0xFFFF;

  private final LocalFile file;
  private final ZipFile zip;
  private final List<ZipMember> members = new ArrayList<>();

  private ZipContainer(LocalFile file, ZipFile zip) {
    this.file = file;
    this.zip = zip;
    for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
      members.add(new ZipMember(file, zip, entry, members.size()));
    }
  }

  static boolean recognises(DataFile file) throws IOException {
    String head = new String(file.head(4), StandardCharsets.ISO_8859_1);
    return head.equals("PK\3\4") || head.equals("PK\5\6");
  }

  static ZipContainer open(LocalFile file) throws IOException {
    ZipContainer archive;
    if (declaredMembers(file.path()) > MAX_MEMBERS) {
      throw tooMany(file);
    }
    SeekableByteChannel channel = Files.newByteChannel(file.path());
    try {
      // Latin-1 keeps the bytes of names whose code page the archive does not state.
      archive =
          new ZipContainer(
              file,
              ZipFile.builder()
                  .setSeekableByteChannel(channel)
                  .setCharset(StandardCharsets.ISO_8859_1)
                  .setIgnoreLocalFileHeader(true)
                  .get());
    } catch (IOException | IllegalArgumentException e) {
      channel.close();
      throw file.unusable("the ZIP archive is damaged or cut short; make it again");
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

  private static UnusableFile tooMany(DataFile file) {
    return file.unusable("it has more than the limit of " + MAX_MEMBERS + " members; split it");
  }

  private void checkLimits() {
    if (members.size() > MAX_MEMBERS) {
      throw tooMany(file);
    }
    long room = MAX_UNPACKED_BYTES;
    for (ZipMember member : members) {
      ZipArchiveEntry entry = member.entry();
      if (entry.getSize() < 0 || entry.getSize() > room) {
        throw unusable(
            "it unpacks to more than the limit of "
                + (MAX_UNPACKED_BYTES >> 30)
                + " GiB; split it");
      }
      room -= entry.getSize();
      if (entry.getGeneralPurposeBit().usesEncryption()) {
        throw member.refusal("is encrypted; make the archive without a password");
      }
      if (!entry.isDirectory() && !METHODS.contains(entry.getMethod())) {
        throw member.refusal("has an unusual compression; make the archive with Deflate");
      }
    }
  }

  @Override
  public List<Entry> entries() {
    return Collections.unmodifiableList(members);
  }

  @Override
  public void writeCopy(Replacement replacement, OutputStream out) throws IOException {
    ZipWriter.write(members, replacement, out);
  }

  @Override
  public UnusableFile unusable(String problem) {
    return file.unusable(problem);
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }
}
