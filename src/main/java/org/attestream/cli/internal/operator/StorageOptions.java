package org.attestream.cli.internal.operator;

import java.nio.file.Path;
import java.util.Objects;
import org.attestream.internal.terminal.Failure;
import org.attestream.server.DatabaseUrls;
import org.attestream.server.ServerSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where a log's keys and database are. */
final class StorageOptions {
  @Option(
      names = "--data",
      required = true,
      paramLabel = "DIR",
      description = "Where the secrets, the payloads and the embedded database and chain are kept.")
  private Path data;

  @Option(
      names = "--secrets",
      paramLabel = "DIR",
      description = "The log's keys, which all its servers share. Default: DIR/secrets.")
  private @Nullable Path secrets;

  @Option(
      names = "--database-url",
      paramLabel = "URL",
      description = "Use this PostgreSQL instead of an embedded one.")
  private @Nullable String url;

  @Option(
      names = "--database-owner-url",
      paramLabel = "URL",
      description = "The same database as the role that owns and migrates it, if that is another.")
  private @Nullable String ownerUrl;

  @Option(
      names = "--allow-unsafe-database",
      description =
          "Accept a database with fsync or synchronous_commit off. A crash can then lose"
              + " acknowledged receipts.")
  private boolean unsafe;

  Path data() {
    return data;
  }

  ServerSettings settings() {
    if (url == null && ownerUrl != null) {
      throw Failure.usage("--database-owner-url needs --database-url, for the server's own role");
    }
    return ServerSettings.local(data)
        .secrets(secrets)
        .unsafeDatabase(unsafe)
        .database(
            url == null ? null : new DatabaseUrls(Objects.requireNonNullElse(ownerUrl, url), url));
  }
}
