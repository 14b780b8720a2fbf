package org.attestream.fingerprint.internal.container;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.Set;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.attestream.fingerprint.UnusableFile;

/** An open ZIP file within the limits. No member is ever written to a disk under its name. */
public final class ZipContainer implements Container {
  public static final int MAX_MEMBERS = 1_000_000;
  static final long MAX_UNPACKED_BYTES = 1L << 40;

  /** A directory up to this size is held whole, and its copy needs no share of the heap. */
  private static final int SMALL_MEMBERS = 20_000;

  /** An archive that unpacks to no more is accepted however well it is packed. */
  private static final long SMALL_UNPACKED_BYTES = 8L << 30;

  /** Deflate cannot pack better than 1,032 to 1. */
  private static final int MAX_EXPANSION = 1100;

  /** What the writer keeps of each member, besides its name, until it writes the directory. */
  private static final int HEAP_BYTES_PER_MEMBER = 500;

  /** Stored, Deflate, Deflate64 (which Windows uses for large files) and bzip2. */
  private static final Set<Integer> METHODS = Set.of(0, 8, 9, 12);

  private final LocalFile file;
  private final FileChannel channel;
  private final ZipDirectory directory;
  private final List<ZipMember> members;

  private ZipContainer(LocalFile file, FileChannel channel) throws IOException {
    this.file = file;
    this.channel = channel;
    this.directory = ZipDirectory.read(channel, MAX_MEMBERS);
    if (directory.members() > MAX_MEMBERS) {
      throw file.unusable("it has more than the limit of " + MAX_MEMBERS + " members; split it");
    }
    this.members = isSmall() ? read(channel, 0) : new PagedMembers();
  }

  static boolean recognises(DataFile file) throws IOException {
    String head = new String(file.head(4), StandardCharsets.ISO_8859_1);
    return head.equals("PK\3\4") || head.equals("PK\5\6");
  }

  static ZipContainer open(LocalFile file) throws IOException {
    FileChannel channel = FileChannel.open(file.path());
    try {
      ZipContainer archive = new ZipContainer(file, channel);
      archive.checkLimits();
      return archive;
    } catch (IOException | UncheckedIOException | IllegalArgumentException e) {
      channel.close();
      throw file.unusable("the ZIP archive is damaged or cut short; make it again");
    } catch (UnusableFile e) {
      channel.close();
      throw e;
    }
  }

  private boolean isSmall() {
    return directory.members() <= SMALL_MEMBERS;
  }

  /** The library's reader holds nothing but the channel, which this container closes. */
  private List<ZipMember> read(SeekableByteChannel archive, int firstPosition) throws IOException {
    // Latin-1 keeps the bytes of names whose code page the archive does not state.
    ZipFile zip =
        ZipFile.builder()
            .setSeekableByteChannel(archive)
            .setCharset(StandardCharsets.ISO_8859_1)
            .setIgnoreLocalFileHeader(true)
            .get();
    List<ZipMember> read = new ArrayList<>();
    for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
      read.add(new ZipMember(file, zip, entry, firstPosition + read.size()));
    }
    return read;
  }

  /** Holds the one page that was last asked for. */
  private final class PagedMembers extends AbstractList<ZipMember> implements RandomAccess {
    private int page = -1;
    private List<ZipMember> held = List.of();

    @Override
    public ZipMember get(int position) {
      int wanted = Objects.checkIndex(position, size()) / ZipDirectory.PAGE_MEMBERS;
      if (wanted != page) {
        try {
          held = read(directory.page(channel, wanted), wanted * ZipDirectory.PAGE_MEMBERS);
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
        page = wanted;
      }
      return held.get(position % ZipDirectory.PAGE_MEMBERS);
    }

    @Override
    public int size() {
      return (int) directory.members();
    }
  }

  private void checkLimits() throws IOException {
    long size = Files.size(file.path());
    long unpacked = 0;
    double packed = 0;
    for (ZipMember member : members) {
      ZipArchiveEntry entry = member.entry();
      if (entry.getSize() < 0 || entry.getSize() > MAX_UNPACKED_BYTES - unpacked) {
        throw unusable("it unpacks to more than the limit of 1 TiB; split it");
      }
      unpacked += entry.getSize();
      packed += (double) entry.getCompressedSize();
      if (entry.getGeneralPurposeBit().usesEncryption()) {
        throw member.refusal("is encrypted; make the archive without a password");
      }
      if (!entry.isDirectory() && !METHODS.contains(entry.getMethod())) {
        throw member.refusal("has an unusual compression; make the archive with Deflate");
      }
    }
    if (unpacked > SMALL_UNPACKED_BYTES && packed > size) {
      throw unusable("its members overlap, as in a ZIP bomb; make the archive again");
    }
    if (unpacked > Math.max(SMALL_UNPACKED_BYTES, MAX_EXPANSION * size)) {
      throw unusable(
          "it unpacks to more than 8 GiB and more than "
              + MAX_EXPANSION
              + " times its size, as a ZIP bomb does; make the archive again with Deflate");
    }
  }

  @Override
  public List<Entry> entries() {
    return Collections.unmodifiableList(members);
  }

  private int mebibytesToCopy() {
    long bytes = directory.members() * HEAP_BYTES_PER_MEMBER + directory.nameBytes();
    return isSmall() ? 0 : (int) (bytes >> 20);
  }

  @Override
  public void requireHeapToCopy() {
    HeapBudget.SHARED.require(file, mebibytesToCopy());
  }

  @Override
  public void writeCopy(Replacement replacement, OutputStream out) throws IOException {
    HeapBudget.SHARED.acquire(file, mebibytesToCopy());
    try {
      ZipWriter.write(members, replacement, out);
    } finally {
      HeapBudget.SHARED.release(mebibytesToCopy());
    }
  }

  @Override
  public UnusableFile unusable(String problem) {
    return file.unusable(problem);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
