package org.attestream.fingerprint.internal.container;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.record.Malformed;

/** One entry of an open ZIP file. */
record ZipMember(DataFile archive, ZipFile zip, ZipArchiveEntry entry, int position)
    implements Container.Entry {
  @Override
  public String name() {
    return new String(entry.getRawName(), UTF_8);
  }

  @Override
  public String path() {
    return entry.getName();
  }

  @Override
  public boolean isFolder() {
    return entry.isDirectory();
  }

  @Override
  public boolean isLink() {
    return entry.isUnixSymlink();
  }

  /** Unchecked against the size and checksum, so that a damaged member can still be classified. */
  @Override
  public byte[] head(int length) {
    try (InputStream in = zip.getInputStream(entry)) {
      return in.readNBytes(length);
    } catch (IOException e) {
      throw damaged();
    }
  }

  @Override
  public byte[] bytes(int limit) throws IOException {
    if (entry.getSize() > limit) {
      throw refusal("is larger than the limit of " + (limit >> 20) + " MiB");
    }
    try (InputStream in = open()) {
      return in.readAllBytes();
    }
  }

  /**
   * Holds the member to its declared size and checksum, so the limits cannot be dodged by lying.
   */
  @Override
  public InputStream open() {
    try {
      return new VerifiedStream(zip.getInputStream(entry));
    } catch (IOException | IllegalArgumentException e) {
      throw damaged();
    }
  }

  private final class VerifiedStream extends CheckedInputStream {
    private long size;

    VerifiedStream(InputStream in) {
      super(in, new CRC32());
    }

    @Override
    public int read() {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] into, int offset, int length) {
      if (length == 0) {
        return 0;
      }
      int count;
      try {
        count = super.read(into, offset, length);
      } catch (IOException e) {
        throw damaged();
      }
      size += Math.max(0, count);
      if (size > entry.getSize()
          || (count < 0
              && (size < entry.getSize() || getChecksum().getValue() != entry.getCrc()))) {
        throw damaged();
      }
      return count;
    }
  }

  private UnusableFile damaged() {
    return refusal("is damaged; make the archive again");
  }

  UnusableFile refusal(String predicate) {
    return archive.unusable("member " + Malformed.quote(name()) + " " + predicate);
  }
}
