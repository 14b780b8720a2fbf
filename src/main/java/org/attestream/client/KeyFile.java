package org.attestream.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.attestream.internal.io.DurableFile;
import org.attestream.internal.io.SmallFile;
import org.attestream.record.Malformed;
import org.attestream.record.SigningKey;

/** A party's key on disk: 64 hex digits, or a version 3 Web3 keystore. */
public final class KeyFile {
  /** Allows what an export or a .env file puts around the digits. */
  private static final Pattern WRAPPED =
      Pattern.compile("(?:[A-Za-z_][A-Za-z_ ]*[=:]\\s*)?[\"']?(\\w+)[\"']?");

  private KeyFile() {}

  /** Reads a key. {@code password} is asked only if the file is a keystore. */
  public static SigningKey read(Path file, Supplier<String> password) throws IOException {
    String text = SmallFile.text(file).strip();
    try {
      if (text.startsWith("{")) {
        return Keystore.open(text, password);
      }
      String bare =
          text.lines()
              .filter(line -> !line.startsWith("#"))
              .collect(Collectors.joining("\n"))
              .strip();
      Matcher wrapped = WRAPPED.matcher(bare);
      return SigningKey.parse(wrapped.matches() ? wrapped.group(1) : bare);
    } catch (Malformed e) {
      throw new Malformed("cannot use the key file " + file + ": " + e.getMessage());
    }
  }

  /**
   * Makes a key in a new file that only its owner can read.
   *
   * @throws FileAlreadyExistsException rather than overwrite anything
   */
  public static SigningKey create(Path file) throws IOException {
    Path folder = file.toAbsolutePath().getParent();
    if (folder != null && !Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    SigningKey key = SigningKey.random();
    if (!DurableFile.createOwnerOnly(file, (key.exportHex() + "\n").getBytes(UTF_8))) {
      throw new FileAlreadyExistsException(file.toString());
    }
    return key;
  }
}
