package org.attestream.evidence;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Collections;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.attestream.fingerprint.FileNames;
import org.attestream.record.Malformed;
import org.attestream.record.RecordId;

/** Where things stand in a bundle. No path holds more of a user's text than a plain extension. */
public final class Layout {
  public static final String CLAIM = "evidence.json";
  public static final String REPORT = "report.md";

  /** The name from which a folder's manifest gets its extension. */
  static final String MANIFEST = "folder.manifest";

  private static final int MAX_CLAIM_BYTES = 1 << 20;
  private static final Pattern MEMBER =
      Pattern.compile(
          "evidence\\.json|report\\.md|(leak|(receipts|masters|copies|licences)/[0-9]{1,16}(-[0-9]{1,6})?)(\\.[a-z0-9]{1,10})?");

  private Layout() {}

  static String receipt(RecordId id) {
    return "receipts/" + id + ".json";
  }

  static String master(RecordId preparation, String name) {
    return "masters/" + preparation + FileNames.extension(name).toLowerCase(Locale.ROOT);
  }

  static String copy(RecordId delivery, String name) {
    return "copies/" + delivery + FileNames.extension(name).toLowerCase(Locale.ROOT);
  }

  static String master(RecordId preparation, long place, String path) {
    return "masters/" + preparation + inFolder(place, path);
  }

  static String copy(RecordId delivery, long place, String path) {
    return "copies/" + delivery + inFolder(place, path);
  }

  private static String inFolder(long place, String path) {
    return "-" + place + FileNames.extension(path).toLowerCase(Locale.ROOT);
  }

  static String licence(RecordId terms) {
    return "licences/" + terms;
  }

  static String leak(String name) {
    return "leak" + FileNames.extension(name).toLowerCase(Locale.ROOT);
  }

  /** The claim in a ZIP file, whatever else that holds; empty if none can be read. */
  public static Optional<byte[]> claim(Path zip) throws IOException {
    try (ZipFile bundle = new ZipFile(zip.toFile())) {
      ZipEntry member = bundle.getEntry(CLAIM);
      if (member == null) {
        return Optional.empty();
      }
      try (InputStream in = bundle.getInputStream(member)) {
        return Optional.of(in.readNBytes(MAX_CLAIM_BYTES))
            .filter(bytes -> bytes.length < MAX_CLAIM_BYTES);
      }
    } catch (ZipException e) {
      return Optional.empty();
    }
  }

  /** Unpacks a bundle into a folder, replacing nothing. */
  public static void unpack(Path zip, Path folder) throws IOException {
    // A bundle is stored without compression, so it cannot rightly unpack to much more than itself.
    long room = 20 * Files.size(zip);
    try (ZipFile bundle = new ZipFile(zip.toFile())) {
      for (ZipEntry member : Collections.list(bundle.entries())) {
        if (member.isDirectory()) {
          continue;
        }
        if (!MEMBER.matcher(member.getName()).matches()) {
          throw new Malformed(
              "this is not a bundle as the server wrote it: it holds "
                  + Malformed.quote(member.getName())
                  + "; unpack it yourself, and name the folder");
        }
        Path file = folder.resolve(member.getName());
        Files.createDirectories(file.toAbsolutePath().getParent());
        try (InputStream in = bundle.getInputStream(member);
            OutputStream out = Files.newOutputStream(file, StandardOpenOption.CREATE_NEW)) {
          byte[] buffer = new byte[1 << 16];
          for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
            room -= count;
            if (room < 0) {
              throw new Malformed(
                  "the bundle unpacks to over 20 times its size; unpack it yourself, and name the"
                      + " folder");
            }
            out.write(buffer, 0, count);
          }
        }
      }
    } catch (ZipException e) {
      throw new Malformed(
          zip
              + " is not a whole ZIP file ("
              + e.getMessage()
              + "); name an evidence folder or bundle");
    }
  }
}
