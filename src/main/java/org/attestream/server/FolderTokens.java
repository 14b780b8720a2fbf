package org.attestream.server;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.attestream.access.Role;
import org.attestream.access.Tokens;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a valid token for each role in the data folder, so whoever holds the folder is never locked
 * out.
 */
final class FolderTokens {
  private static final Logger LOG = LoggerFactory.getLogger(FolderTokens.class);

  private FolderTokens() {}

  static String valid(DataFolder folder, Role role, Tokens tokens, Duration lifetime)
      throws IOException {
    String token = folder.token(role);
    while (!tokens.register(token, role, lifetime)) {
      Path file = folder.resolve(role + ".token");
      LOG.warn("The token in {} has expired or was revoked; writing a new one there", file);
      Files.delete(file);
      token = folder.token(role);
    }
    return token;
  }
}
