package org.attestream;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.function.UnaryOperator;
import org.attestream.ledger.Database;
import org.attestream.local.LocalPostgres;
import org.attestream.record.Nonce;

/** A new database on the one PostgreSQL that the test JVM shares. */
public record TestDatabase(String ownerUrl, String serverUrl, String superuserUrl) {
  private static LocalPostgres shared;
  private static TestDatabase template;
  private static int created;

  /** With no tables, as on a first start. */
  public static TestDatabase create() {
    return create("template1");
  }

  /** With the schema and no log: a clone of a database that was migrated once. */
  public static synchronized TestDatabase migrated() {
    if (template == null) {
      TestDatabase empty = create();
      Database.open(empty.ownerUrl, empty.serverUrl).close();
      template = empty;
    }
    return template.copy();
  }

  private static LocalPostgres startPostgres() throws IOException, SQLException {
    Path folder = TestFolders.scratch("attestream-postgres-");
    String owner = Nonce.random().toString();
    String server = Nonce.random().toString();
    LocalPostgres postgres = LocalPostgres.start(folder, owner, server);
    TestFolders.removeAtExit(folder, postgres::close);
    // Each new connection derives a key from its password, by default in 4,096 rounds.
    try (Connection connection = DriverManager.getConnection(postgres.superuserUrl());
        Statement sql = connection.createStatement()) {
      sql.execute("SET scram_iterations = 1");
      String alter = "ALTER ROLE %s PASSWORD '%s'";
      sql.execute(alter.formatted(LocalPostgres.OWNER_ROLE, owner));
      sql.execute(alter.formatted(LocalPostgres.SERVER_ROLE, server));
      sql.execute(
          alter.formatted("CURRENT_USER", postgres.superuserUrl().replaceAll(".*password=", "")));
    }
    return postgres;
  }

  /** A backup of this database, which nobody may be connected to. */
  public TestDatabase copy() {
    return create(ownerUrl.replaceAll(".*/(\\w+)\\?.*", "$1"));
  }

  private static synchronized TestDatabase create(String original) {
    try {
      if (shared == null) {
        shared = startPostgres();
      }
      String name = "test_" + ++created;
      try (Connection connection = DriverManager.getConnection(shared.superuserUrl());
          Statement sql = connection.createStatement()) {
        sql.execute(
            "CREATE DATABASE "
                + name
                + " TEMPLATE "
                + original
                + " OWNER "
                + LocalPostgres.OWNER_ROLE);
      }
      UnaryOperator<String> rename =
          url -> url.replace("/" + LocalPostgres.DATABASE + "?", "/" + name + "?");
      return new TestDatabase(
          rename.apply(shared.ownerUrl()),
          rename.apply(shared.serverUrl()),
          rename.apply(shared.superuserUrl()));
    } catch (IOException | SQLException e) {
      throw new IllegalStateException("could not create a test database", e);
    }
  }
}
