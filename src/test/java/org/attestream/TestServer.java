package org.attestream;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.attestream.record.FeedName;
import org.attestream.record.SigningKey;
import org.attestream.record.Trust;
import org.attestream.server.DatabaseUrls;
import org.attestream.server.Server;
import org.attestream.server.ServerSettings;

/** A real server on a database of its own and the shared chain, with a clock that tests move. */
public record TestServer(Server server, MovableClock clock, TestDatabase database, Path data)
    implements AutoCloseable {
  private static final AtomicInteger FEEDS = new AtomicInteger();
  private static TestServer shared;
  private static TestServer sharedWithMovingClock;

  /** One server for all tests that keep to feeds and keys of their own. Do not close it. */
  public static synchronized TestServer shared() {
    if (shared == null) {
      shared = start();
      shared.clock.forbidMoves();
    }
    return shared;
  }

  /** The same for tests that move the clock, which clients and verifiers would take for skew. */
  public static synchronized TestServer sharedWithMovingClock() {
    if (sharedWithMovingClock == null) {
      sharedWithMovingClock = start();
    }
    return sharedWithMovingClock;
  }

  /** A server with a new log. */
  public static TestServer start() {
    return start(settings -> settings);
  }

  /** The same, with changed settings. */
  public static TestServer start(UnaryOperator<ServerSettings> change) {
    try {
      Path data = Files.createTempDirectory(Path.of("target"), "server");
      SigningKey account = TestChain.fundedAccount();
      Files.writeString(
          Files.createDirectory(data.resolve("secrets")).resolve("anchor.key"),
          account.exportHex());
      MovableClock clock = new MovableClock();
      TestDatabase database = TestDatabase.migrated();
      return new TestServer(
          Server.start(change.apply(settings(data, database)), clock), clock, database, data);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static ServerSettings settings(Path data, TestDatabase database) {
    return ServerSettings.local(data)
        .using(new DatabaseUrls(database.ownerUrl(), database.serverUrl()), TestChain.rpcUrl());
  }

  /** A feed name that no other test has. */
  public static FeedName newFeedName() {
    return new FeedName("feed-" + FEEDS.incrementAndGet());
  }

  public URI uri() {
    return server.uri();
  }

  public URI rpc() {
    return server.rpc();
  }

  public Trust trust() {
    return server.trust();
  }

  public Path trustFile() {
    return data.resolve("trust.json");
  }

  public String providerToken() {
    return server.providerToken();
  }

  public String auditorToken() {
    return server.auditorToken();
  }

  @Override
  public void close() {
    server.close();
  }
}
