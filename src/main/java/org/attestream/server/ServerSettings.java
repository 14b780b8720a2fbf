package org.attestream.server;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import org.attestream.anchor.AnchorSettings;
import org.attestream.http.Limits;
import org.jspecify.annotations.Nullable;

/**
 * How a server runs.
 *
 * @param port 0 for any free one; so too {@code chainPort}
 * @param rpc the chain to anchor on; null runs a local one
 * @param database the database; null runs an embedded one
 * @param origin the name of a new log; null makes one up
 */
public record ServerSettings(
    Path data,
    String host,
    int port,
    int chainPort,
    @Nullable URI rpc,
    @Nullable DatabaseUrls database,
    @Nullable String origin,
    Duration anchorEvery,
    AnchorSettings anchoring,
    Limits limits) {
  public static final String LOOPBACK = "127.0.0.1";
  public static final Duration DEFAULT_ANCHOR_EVERY = Duration.ofMinutes(10);

  /** Everything embedded, on free ports. */
  public static ServerSettings local(Path data) {
    return new ServerSettings(
        data,
        LOOPBACK,
        0,
        0,
        null,
        null,
        null,
        DEFAULT_ANCHOR_EVERY,
        AnchorSettings.DEFAULT,
        Limits.DEFAULT);
  }

  /** The same, but with a database and a chain that run elsewhere. */
  public ServerSettings using(DatabaseUrls database, URI rpc) {
    return new ServerSettings(
        data, host, port, chainPort, rpc, database, origin, anchorEvery, anchoring, limits);
  }

  /** An RPC URL often holds an API key. */
  @Override
  public String toString() {
    return "the settings of the server in " + data;
  }
}
