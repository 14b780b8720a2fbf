package org.attestream.cli.internal.shared;

import java.io.Console;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.attestream.client.KeyFile;
import org.attestream.internal.io.SmallFile;
import org.attestream.internal.terminal.Failure;
import org.attestream.record.SigningKey;
import org.jspecify.annotations.Nullable;

/** Finds a key, and a keystore's password. */
public final class Keys {
  private Keys() {}

  public static SigningKey read(
      String file, @Nullable Path passwordFile, Map<String, String> environment)
      throws IOException {
    // The key itself in place of its file: "no such file" would print the secret.
    if (file.strip().matches("(0[xX])?[0-9a-fA-F]{60,68}") && !Files.exists(Path.of(file))) {
      return SigningKey.parse(file);
    }
    return KeyFile.read(Path.of(file), () -> password(file, passwordFile, environment));
  }

  @SuppressWarnings("SystemConsoleNull") // It is null without a terminal up to Java 21.
  private static String password(
      String file, @Nullable Path passwordFile, Map<String, String> environment) {
    if (passwordFile != null) {
      try {
        return SmallFile.text(passwordFile).lines().findFirst().orElse("");
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    String password = environment.get("ATTESTREAM_PASSWORD");
    if (password != null) {
      return password;
    }
    Console console = System.console();
    char[] typed = console == null ? null : console.readPassword("Password for %s: ", file);
    if (typed == null) {
      throw Failure.usage(
          file + " is a keystore: give its password with --password-file or ATTESTREAM_PASSWORD");
    }
    return new String(typed);
  }
}
