package org.attestream.cli.internal.shared;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.attestream.internal.io.FolderHash;
import org.attestream.record.Hash;

/** Hashes as people paste them. */
public final class Hashes {
  private static final Pattern DIGITS = Pattern.compile("(?i)(?:0x|sha256:)?([0-9a-f]{64})");

  private Hashes() {}

  public static Hash parse(String text) {
    Matcher digits = DIGITS.matcher(text.strip());
    return Hash.parse(digits.matches() ? "0x" + digits.group(1) : text);
  }

  /** The hash of the named file or folder or, if there is none, the hash that was typed. */
  public static Hash ofFileOrTyped(String text) throws IOException {
    Path file = Path.of(text);
    return DIGITS.matcher(text.strip()).matches() && !Files.exists(file)
        ? parse(text)
        : FolderHash.ofFileOrFolder(file);
  }
}
