package org.attestream;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.function.UnaryOperator;
import org.attestream.local.LocalPostgres;
import org.attestream.record.Nonce;

/** A new, empty database on the one PostgreSQL that the test JVM shares. */
public record TestDatabase(String ownerUrl, String serverUrl, String superuserUrl) {
  private static LocalPostgres shared;
  private static int created;

  public static TestDatabase create() {
    return create("template1");
  }

  /** A backup of this database, which nobody may be connected to. */
  public TestDatabase copy() {
    return create(ownerUrl.replaceAll(".*/(\\w+)\\?.*", "$1"));
  }

  private static synchronized TestDatabase create(String template) {
    try {
      if (shared == null) {
        Path folder = TestFolders.scratch("attestream-postgres-");
        shared = LocalPostgres.start(folder, Nonce.random().toString(), Nonce.random().toString());
        TestFolders.removeAtExit(folder, shared::close);
      }
      String name = "test_" + ++created;
      try (Connection connection = DriverManager.getConnection(shared.superuserUrl());
          Statement sql = connection.createStatement()) {
        sql.execute(
            "CREATE DATABASE "
                + name
                + " TEMPLATE "
                + template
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
