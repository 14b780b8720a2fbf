package org.attestream.server;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import org.attestream.access.AccessSettings;
import org.attestream.anchor.AnchorSettings;
import org.attestream.copies.CopySettings;
import org.attestream.http.Capacity;
import org.attestream.http.Limits;
import org.attestream.http.Shutdown;
import org.attestream.http.Tls;
import org.attestream.payload.BucketSettings;
import org.jspecify.annotations.Nullable;

/**
 * How a server runs. The defaults embed everything, on free ports. Set it up on one thread, then
 * start.
 */
public final class ServerSettings {
  public static final String LOOPBACK = "127.0.0.1";
  public static final Duration DEFAULT_ANCHOR_EVERY = Duration.ofMinutes(10);

  final Path data;
  @Nullable Path secrets;
  @Nullable DatabaseUrls database;
  boolean unsafeDatabase;
  @Nullable String origin;
  @Nullable BucketSettings bucket;

  String host = LOOPBACK;
  int port;
  @Nullable Tls tls;
  Limits limits = Limits.DEFAULT;
  Capacity capacity = Capacity.DEFAULT;
  CopySettings copies = CopySettings.DEFAULT;
  AccessSettings access = AccessSettings.DEFAULT;

  @Nullable URI rpc;
  @Nullable Long chainId;
  int chainPort;
  Duration anchorEvery = DEFAULT_ANCHOR_EVERY;
  AnchorSettings anchoring = AnchorSettings.DEFAULT;

  Duration stopNotice = Duration.ZERO;
  Duration stopGrace = Shutdown.DEFAULT_GRACE;

  private ServerSettings(Path data) {
    this.data = data;
  }

  public static ServerSettings local(Path data) {
    return new ServerSettings(data);
  }

  /** Where the log's keys are; null for the data folder's own. Servers of one log share them. */
  public ServerSettings secrets(@Nullable Path folder) {
    secrets = folder;
    return this;
  }

  /** Null runs an embedded one. */
  public ServerSettings database(@Nullable DatabaseUrls urls) {
    database = urls;
    return this;
  }

  /** Null keeps payloads in the data folder. */
  public ServerSettings bucket(@Nullable BucketSettings settings) {
    bucket = settings;
    return this;
  }

  public boolean hasBucket() {
    return bucket != null;
  }

  /** Accepts a database that may lose what it has committed. */
  public ServerSettings unsafeDatabase(boolean allowed) {
    unsafeDatabase = allowed;
    return this;
  }

  /** The name of a new log; null makes one up. */
  public ServerSettings origin(@Nullable String name) {
    origin = name;
    return this;
  }

  /** Port 0 takes any free one. */
  public ServerSettings listen(String host, int port) {
    this.host = host;
    this.port = port;
    return this;
  }

  /** Null speaks plain HTTP. */
  public ServerSettings tls(@Nullable Tls files) {
    tls = files;
    return this;
  }

  public ServerSettings capacity(Capacity capacity) {
    this.capacity = capacity;
    return this;
  }

  public ServerSettings copies(CopySettings copies) {
    this.copies = copies;
    return this;
  }

  public ServerSettings access(AccessSettings access) {
    this.access = access;
    return this;
  }

  public ServerSettings limits(Limits limits) {
    this.limits = limits;
    return this;
  }

  /** The chain to anchor on; null runs a local one on {@code localPort}, or on any if that is 0. */
  public ServerSettings chain(@Nullable URI endpoint, int localPort) {
    rpc = endpoint;
    chainPort = localPort;
    return this;
  }

  /** The chain that the endpoint must serve; null takes any. */
  public ServerSettings chainId(@Nullable Long expected) {
    chainId = expected;
    return this;
  }

  /** How long a stopping server still takes requests, and how long they then have to finish. */
  public ServerSettings stopping(Duration notice, Duration grace) {
    stopNotice = notice;
    stopGrace = grace;
    return this;
  }

  public ServerSettings anchoring(Duration every, AnchorSettings settings) {
    anchorEvery = every;
    anchoring = settings;
    return this;
  }

  /** A database and a chain that run elsewhere. */
  public ServerSettings using(DatabaseUrls database, URI rpc) {
    return database(database).chain(rpc, 0);
  }

  public boolean hasLocalChain() {
    return rpc == null;
  }
}
