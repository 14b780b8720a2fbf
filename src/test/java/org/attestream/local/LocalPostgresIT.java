package org.attestream.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.DriverManager;
import org.attestream.TestDatabase;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocalPostgresIT {
  private static final String OWNER = "o w&n=er'%";
  private static final String SERVER = "server-secret";

  @Test
  void isDurableGuardedAndRestartable(@TempDir Path parent) throws Exception {
    Path folder = parent.resolve("a folder");
    String url;
    try (LocalPostgres postgres = LocalPostgres.start(folder, OWNER, SERVER)) {
      url = postgres.serverUrl();
      assertThat(ask(url, "SHOW fsync")).isEqualTo("on");
      assertThat(ask(url, "SHOW synchronous_commit")).isEqualTo("on");
      assertThat(ask(url, "SHOW listen_addresses")).isEqualTo("127.0.0.1");
      assertThatThrownBy(() -> DriverManager.getConnection(url.replace(SERVER, "wrong")))
          .hasMessageContaining("password authentication failed");
      assertThatThrownBy(() -> run(url, "CREATE TABLE t (x int)"))
          .hasMessageContaining("permission denied");
      run(postgres.ownerUrl(), "CREATE TABLE t AS SELECT 'kept' AS x");
      assertThatThrownBy(() -> LocalPostgres.start(folder, OWNER, SERVER))
          .hasMessageContaining("in use by another server");
    }
    assertThatThrownBy(() -> DriverManager.getConnection(url)).hasMessageContaining("refused");

    // A recorded pid that now belongs to another process, this one, must be left alone.
    Files.writeString(folder.resolve("postgres.pid"), "" + ProcessHandle.current().pid());
    try (LocalPostgres postgres = LocalPostgres.start(folder, "changed", SERVER)) {
      assertThat(ask(postgres.ownerUrl(), "SELECT x FROM t")).isEqualTo("kept");
    }
  }

  @Test
  void runsAsAnotherUserUnderAPrivateParentWhereNamespacesAreForbidden(@TempDir Path parent)
      throws Exception {
    PostgresUser user =
        ChildProcess.succeeds(PostgresUser.NOBODY.command("true"))
            ? PostgresUser.NOBODY
            : PostgresUser.choose();
    Files.setPosixFilePermissions(parent, PosixFilePermissions.fromString("rwx------"));
    try (LocalPostgres postgres = LocalPostgres.start(parent.resolve("db"), OWNER, SERVER, user)) {
      run(postgres.ownerUrl(), "CREATE TABLE t AS SELECT 'kept' AS x");
    }
    try (LocalPostgres postgres = LocalPostgres.start(parent.resolve("db"), OWNER, SERVER)) {
      assertThat(ask(postgres.ownerUrl(), "SELECT x FROM t")).isEqualTo("kept");
    }
  }

  @Test
  void testDatabasesAreSeparate() {
    run(TestDatabase.create().ownerUrl(), "CREATE TABLE t (x int)");
    assertThat(ask(TestDatabase.create().serverUrl(), "SELECT to_regclass('t') IS NULL"))
        .isEqualTo("t");
  }

  static String ask(String url, String query) {
    return Jdbi.create(url).withHandle(h -> h.createQuery(query).mapTo(String.class).one());
  }

  static void run(String url, String statement) {
    Jdbi.create(url).useHandle(h -> h.execute(statement));
  }
}
