package org.attestream.ledger;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.flywaydb.core.Flyway;
import org.jdbi.v3.core.Jdbi;

/** A pool of connections to a migrated database, with {@link Columns} installed. */
public final class Database implements AutoCloseable {
  private static final int CONNECTIONS = 16;
  private static final Duration WAIT_FOR_CONNECTION = Duration.ofSeconds(5);

  private final HikariDataSource pool;
  private final Jdbi jdbi;

  private Database(HikariDataSource pool) {
    this.pool = pool;
    this.jdbi = Jdbi.create(pool).installPlugin(new Columns());
  }

  /**
   * Migrates as the owner, then connects as the server's role. The two may be one, which leaves the
   * triggers alone to guard the log.
   */
  public static Database open(String ownerUrl, String serverUrl) {
    return open(ownerUrl, serverUrl, false);
  }

  /** The same; {@code unsafe} accepts a database that may lose what it has committed. */
  public static Database open(String ownerUrl, String serverUrl, boolean unsafe) {
    Database database = new Database(pool(serverUrl, CONNECTIONS));
    try (HikariDataSource owner = pool(ownerUrl, 2)) {
      if (!unsafe) {
        database.requireDurable();
      }
      String role =
          database.jdbi.withHandle(
              sql -> sql.select("SELECT current_user").mapTo(String.class).one());
      Flyway.configure()
          .dataSource(owner)
          .locations("classpath:db/migrations")
          .placeholders(Map.of("server_role", role.replace("\"", "\"\"")))
          .load()
          .migrate();
      return database;
    } catch (RuntimeException e) {
      database.close();
      throw e;
    }
  }

  private void requireDurable() {
    List<String> off =
        jdbi.withHandle(
            sql ->
                sql.select(
                        "SELECT name FROM pg_settings WHERE name IN ('fsync', 'synchronous_commit')"
                            + " AND setting = 'off' ORDER BY name")
                    .mapTo(String.class)
                    .list());
    if (!off.isEmpty()) {
      throw new Refusal(
          Code.UNAVAILABLE,
          "the database has "
              + String.join(" and ", off)
              + " off, so a crash could lose acknowledged receipts; turn that on, or give"
              + " --allow-unsafe-database");
    }
  }

  private static HikariDataSource pool(String url, int size) {
    HikariConfig config = new HikariConfig();
    config.setJdbcUrl(url);
    config.setDriverClassName("org.postgresql.Driver");
    config.setMaximumPoolSize(size);
    config.setMinimumIdle(1);
    config.setConnectionTimeout(WAIT_FOR_CONNECTION.toMillis());
    // After waiting for the head's lock, an append must see what the lock's last holder wrote.
    config.setTransactionIsolation("TRANSACTION_READ_COMMITTED");
    // Errors would otherwise quote the failing row, which may hold a sealed file's key.
    config.addDataSourceProperty("logServerErrorDetail", "false");
    // A primary that vanishes without a word must not hold its connections for good.
    config.addDataSourceProperty("tcpKeepAlive", "true");
    try {
      return new HikariDataSource(config);
    } catch (RuntimeException e) {
      // The pool's own message may quote the URL, and with it the password.
      String cause =
          e.getCause() instanceof SQLException sql ? sql.getMessage() : "its URL is not understood";
      throw new Refusal(
          Code.UNAVAILABLE,
          "cannot connect to the database: " + String.valueOf(cause).replace(url, "its URL"));
    }
  }

  /** For a library that manages its own statements. */
  public DataSource dataSource() {
    return pool;
  }

  public Jdbi jdbi() {
    return jdbi;
  }

  @Override
  public void close() {
    pool.close();
  }
}
