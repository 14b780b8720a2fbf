package org.attestream.fingerprint.internal.container;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;

/** Writes an archive again, a member at a time, with the same names, order, times and modes. */
final class ZipWriter {
  private ZipWriter() {}

  static void write(List<ZipMember> members, Container.Replacement replacement, OutputStream out)
      throws IOException {
    ZipArchiveOutputStream zip = new ZipArchiveOutputStream(out);
    if (members.stream()
        .noneMatch(member -> member.entry().getGeneralPurposeBit().usesUTF8ForNames())) {
      zip.setEncoding("ISO-8859-1");
    }
    byte[] buffer = new byte[1 << 16];
    for (ZipMember member : members) {
      ZipArchiveEntry entry = member.entry();
      byte[] content = replacement.of(member).orElse(null);
      if (content == null) {
        zip.putArchiveEntry(like(entry, entry.getSize(), entry.getCrc()));
        try (InputStream in = member.open()) {
          for (int count; (count = in.read(buffer)) >= 0; ) {
            zip.write(buffer, 0, count);
          }
        }
      } else {
        CRC32 checksum = new CRC32();
        checksum.update(content);
        zip.putArchiveEntry(like(entry, content.length, checksum.getValue()));
        zip.write(content);
      }
      zip.closeArchiveEntry();
    }
    zip.finish();
    zip.flush();
  }

  private static ZipArchiveEntry like(ZipArchiveEntry entry, long size, long checksum) {
    ZipArchiveEntry copy = new ZipArchiveEntry(entry.getName());
    copy.setMethod(entry.getMethod() == ZipEntry.STORED ? ZipEntry.STORED : ZipEntry.DEFLATED);
    copy.setSize(size);
    copy.setCrc(checksum);
    copy.setTime(entry.getTime());
    if (entry.getUnixMode() != 0) {
      copy.setUnixMode(entry.getUnixMode());
    }
    return copy;
  }
}
