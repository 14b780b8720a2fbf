package org.attestream.fingerprint.archive;

import java.io.IOException;
import java.io.OutputStream;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;

/** Writes an archive again, a member at a time, with the same names, order, times and modes. */
final class ArchiveWriter {
  private final Archive source;
  private final ZipArchiveOutputStream zip;

  ArchiveWriter(Archive source, OutputStream out) {
    this.source = source;
    this.zip = new ZipArchiveOutputStream(out);
    if (source.entries().stream()
        .noneMatch(entry -> entry.getGeneralPurposeBit().usesUTF8ForNames())) {
      zip.setEncoding("ISO-8859-1");
    }
  }

  void keep(ZipArchiveEntry entry) throws IOException {
    start(entry, entry.getSize(), entry.getCrc());
    source.copy(entry, zip);
    zip.closeArchiveEntry();
  }

  void replace(ZipArchiveEntry entry, byte[] content) throws IOException {
    CRC32 checksum = new CRC32();
    checksum.update(content);
    start(entry, content.length, checksum.getValue());
    zip.write(content);
    zip.closeArchiveEntry();
  }

  private void start(ZipArchiveEntry entry, long size, long checksum) throws IOException {
    ZipArchiveEntry copy = new ZipArchiveEntry(entry.getName());
    copy.setMethod(entry.getMethod() == ZipEntry.STORED ? ZipEntry.STORED : ZipEntry.DEFLATED);
    copy.setSize(size);
    copy.setCrc(checksum);
    copy.setTime(entry.getTime());
    if (entry.getUnixMode() != 0) {
      copy.setUnixMode(entry.getUnixMode());
    }
    zip.putArchiveEntry(copy);
  }

  /** Leaves the stream open. */
  void finish() throws IOException {
    zip.finish();
    zip.flush();
  }
}
