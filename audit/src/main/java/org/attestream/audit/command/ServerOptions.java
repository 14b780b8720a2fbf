package org.attestream.audit.command;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.attestream.audit.source.LogServer;
import org.attestream.internal.io.SmallFile;
import org.attestream.internal.terminal.WebAddress;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options by which the auditor's commands reach a server. */
public final class ServerOptions {
  public static final String DEFAULT_SERVER = "http://127.0.0.1:8470";

  @Option(
      names = "--server",
      paramLabel = "URL",
      description = "Default: " + DEFAULT_SERVER + " (ATTESTREAM_SERVER).")
  private @Nullable String server;

  @Option(
      names = "--token",
      paramLabel = "TOKEN",
      description = "An auditor's token, or its file (ATTESTREAM_TOKEN).")
  private @Nullable String token;

  @Option(
      names = "--tls-ca",
      paramLabel = "FILE",
      description = "PEM certificates to trust for this server alone (ATTESTREAM_TLS_CA).")
  private @Nullable Path authority;

  LogServer connect() throws IOException {
    if (token == null) {
      throw Failure.usage(
          "reading a server's log needs a token: give --token or ATTESTREAM_TOKEN, such as the"
              + " server's DIR/auditor.token");
    }
    URI address = WebAddress.parse(server == null ? DEFAULT_SERVER : server, "--server");
    if (authority != null) {
      PrivateCa.trust(authority, address);
    }
    return new LogServer(address, token(token));
  }

  /** The token that was typed, or that is in the file that was named. */
  public static String token(String typed) throws IOException {
    String given = typed.strip();
    // A mistyped path must not be sent to the server as a token.
    boolean isPath = given.matches(".*[/\\\\].*|.*\\.token") || Files.exists(Path.of(given));
    return isPath && !given.isEmpty() ? SmallFile.text(Path.of(given)).strip() : given;
  }
}
