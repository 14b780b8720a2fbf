package org.attestream.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.Malformed;
import org.attestream.record.Trust;

/** Reads the files that people hand over whole: receipts, trust files, keys and tokens. */
public final class SmallFile {
  private SmallFile() {}

  /** Refuses a file over {@link Json#MAX_BYTES} without reading the rest of it. */
  public static byte[] bytes(Path file) throws IOException {
    try (InputStream in = open(file)) {
      byte[] bytes = in.readNBytes(Json.MAX_BYTES + 1);
      if (bytes.length > Json.MAX_BYTES) {
        throw new Malformed(file + " is too large: the limit is " + Json.MAX_BYTES + " bytes");
      }
      return bytes;
    }
  }

  /** Reads UTF-8 or UTF-16, with or without a byte-order mark. */
  public static String text(Path file) throws IOException {
    byte[] bytes = bytes(file);
    Charset charset = UTF_8;
    if (bytes.length >= 2 && (bytes[0] == 0 || bytes[0] == (byte) 0xFE)) {
      charset = StandardCharsets.UTF_16BE;
    } else if (bytes.length >= 2 && (bytes[1] == 0 || bytes[0] == (byte) 0xFF)) {
      charset = StandardCharsets.UTF_16LE;
    }
    String text = new String(bytes, charset);
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  public static Trust trust(Path file) throws IOException {
    byte[] bytes = bytes(file);
    try {
      return Trust.parse(bytes);
    } catch (Malformed e) {
      throw new Malformed(file + " is not a trust file: " + e.getMessage());
    }
  }

  /** The SHA-256 of a file of any size. */
  public static Hash sha256(Path file) throws IOException {
    try (InputStream in = open(file)) {
      return Hash.sha256(in);
    }
  }

  private static InputStream open(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new Malformed(file + " is a folder; name a file");
    }
    return Files.newInputStream(file);
  }
}
