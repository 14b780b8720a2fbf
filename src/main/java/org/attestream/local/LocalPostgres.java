package org.attestream.local;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.attestream.internal.io.DurableFile;
import org.attestream.record.Nonce;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;

/**
 * A durable PostgreSQL on loopback, with its data in a folder. Its URLs hold passwords: never log
 * them. The port changes with each start. Thread-safe.
 */
public final class LocalPostgres implements AutoCloseable {
  public static final String DATABASE = "attestream";
  public static final String OWNER_ROLE = "attestream_owner";
  public static final String SERVER_ROLE = "attestream_server";

  private static final String SUPERUSER = "postgres";
  private static final int START_ATTEMPTS = 5;
  private static final String PASSWORD_REFUSED = "28P01";

  /** Given on the command line, where no configuration file can override them. */
  private static final List<String> SETTINGS =
      List.of(
          "listen_addresses=127.0.0.1",
          "unix_socket_directories=",
          "fsync=on",
          "synchronous_commit=on",
          "full_page_writes=on",
          "password_encryption=scram-sha-256",
          "dynamic_shared_memory_type=mmap",
          "max_connections=200",
          // The indexes by hash are written all over, and each checkpoint has their pages logged
          // anew.
          "shared_buffers=512MB",
          "max_wal_size=4GB");

  private final FolderLock lock;
  private final Path data;
  private final ChildProcess child;
  private final String ownerPassword;
  private final String serverPassword;
  private volatile String superuserPassword = "";
  private volatile int port;
  private volatile @Nullable Thread supervisor;
  private boolean closed;

  private LocalPostgres(FolderLock lock, String ownerPassword, String serverPassword) {
    this.lock = lock;
    this.data = lock.folder().resolve("data");
    this.child = new ChildProcess("postgres", lock.folder(), "-D " + data + " -p", "INT");
    this.ownerPassword = ownerPassword;
    this.serverPassword = serverPassword;
  }

  /** Creates the database if the folder has none, and gives the two roles these passwords. */
  public static LocalPostgres start(Path folder, String ownerPassword, String serverPassword)
      throws IOException {
    return start(folder, ownerPassword, serverPassword, PostgresUser.choose());
  }

  static LocalPostgres start(
      Path folder, String ownerPassword, String serverPassword, PostgresUser user)
      throws IOException {
    if (ownerPassword.isEmpty() || serverPassword.isEmpty()) {
      throw new IllegalArgumentException("the database passwords must not be empty");
    }
    LocalPostgres postgres =
        new LocalPostgres(FolderLock.take(folder), ownerPassword, serverPassword);
    try {
      postgres.launch(user, false);
      postgres.provision();
      postgres.supervisor = postgres.child.supervise(() -> postgres.relaunch(user));
      return postgres;
    } catch (IOException | RuntimeException e) {
      postgres.close();
      throw e;
    }
  }

  /** For migrations. */
  public String ownerUrl() {
    return url(DATABASE, OWNER_ROLE, ownerPassword);
  }

  /** For the running server, which has only what the migrations grant. */
  public String serverUrl() {
    return url(DATABASE, SERVER_ROLE, serverPassword);
  }

  /** For administration. */
  public String superuserUrl() {
    return url(DATABASE, SUPERUSER, superuserPassword);
  }

  private String url(String database, String user, String password) {
    return "jdbc:postgresql://127.0.0.1:%s/%s?user=%s&password=%s"
        .formatted(port, database, user, URLEncoder.encode(password, UTF_8));
  }

  private synchronized void relaunch(PostgresUser user) throws IOException {
    if (!closed) {
      launch(user, true);
    }
  }

  private void launch(PostgresUser user, boolean samePort) throws IOException {
    child.stop();
    Path bin = PostgresBinaries.install(lock.folder());
    Path passwordFile = lock.folder().resolve("superuser.password");
    if (!Files.exists(data)) {
      DurableFile.replaceOwnerOnly(passwordFile, Nonce.random().toString().getBytes(US_ASCII));
      initialize(user, bin, passwordFile);
    }
    superuserPassword = Files.readString(passwordFile).strip();
    user.own(data);
    // Another program may take the port first, and a killed server's backends need time to end.
    for (int attempt = 1; ; attempt++) {
      // Our old server is gone, but PostgreSQL would trust a pid that was reused or never reaped.
      Files.deleteIfExists(data.resolve("postmaster.pid"));
      port = samePort ? port : ChildProcess.freePort();
      List<String> command =
          new ArrayList<>(
              user.command(
                  bin.resolve("postgres").toString(), "-D", data.toString(), "-p", "" + port));
      SETTINGS.forEach(setting -> command.add("--" + setting));
      try {
        child.start(new ProcessBuilder(command), this::answers);
        return;
      } catch (IOException e) {
        if (attempt == START_ATTEMPTS) {
          throw e;
        }
        ChildProcess.pause(300L * attempt);
      }
    }
  }

  /** Works in a draft folder, so that a crash never leaves half a database to be taken for one. */
  private void initialize(PostgresUser user, Path bin, Path passwordFile) throws IOException {
    Path draft = Files.createTempDirectory(lock.folder(), "initdb-");
    try {
      user.own(draft);
      ChildProcess.run(
          user.command(
              bin.resolve("initdb").toString(),
              "--pgdata=" + draft,
              "--username=" + SUPERUSER,
              "--pwfile=" + passwordFile,
              "--auth=scram-sha-256",
              "--encoding=UTF8",
              "--locale=C",
              "--data-checksums"));
      Files.move(draft, data, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Folders.delete(draft);
    }
  }

  private Connection administer() throws SQLException {
    return DriverManager.getConnection(url("postgres", SUPERUSER, superuserPassword));
  }

  private boolean answers() {
    try {
      administer().close();
      return true;
    } catch (SQLException e) {
      return PASSWORD_REFUSED.equals(e.getSQLState());
    }
  }

  /** Each step can be repeated, so a start that was cut short is completed by the next. */
  private void provision() throws IOException {
    try (Connection connection = administer();
        Statement sql = connection.createStatement()) {
      for (String role : List.of(OWNER_ROLE, SERVER_ROLE)) {
        if (!finds(sql, "SELECT FROM pg_roles WHERE rolname = '" + role + "'")) {
          sql.execute("CREATE ROLE " + role + " LOGIN");
        }
        // The driver sends a SCRAM verifier, so the password cannot reach PostgreSQL's log.
        String password = role.equals(OWNER_ROLE) ? ownerPassword : serverPassword;
        connection
            .unwrap(PGConnection.class)
            .alterUserPassword(role, password.toCharArray(), "scram-sha-256");
      }
      if (!finds(sql, "SELECT FROM pg_database WHERE datname = '" + DATABASE + "'")) {
        sql.execute("CREATE DATABASE " + DATABASE + " OWNER " + OWNER_ROLE);
      }
    } catch (SQLException e) {
      throw new IOException(
          "could not set up the database in " + lock.folder() + ": " + e.getMessage(), e);
    }
  }

  private static boolean finds(Statement sql, String query) throws SQLException {
    try (ResultSet rows = sql.executeQuery(query)) {
      return rows.next();
    }
  }

  /** Ends open connections, writes a checkpoint and stops. */
  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    if (supervisor != null) {
      supervisor.interrupt();
    }
    try {
      child.stop();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      lock.close();
    }
  }
}
