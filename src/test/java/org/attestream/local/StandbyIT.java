package org.attestream.local;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.attestream.Eventually;
import org.attestream.TestChain;
import org.attestream.server.DatabaseUrls;
import org.attestream.server.Server;
import org.attestream.server.ServerSettings;
import org.attestream.server.WriteLoad;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A synchronous streaming standby takes over from a primary that is killed under load. */
class StandbyIT {
  @TempDir Path folder;

  private final List<ChildProcess> nodes = new ArrayList<>();
  private String superuser;

  @AfterEach
  void stop() throws IOException {
    for (ChildProcess node : nodes) {
      node.stop();
    }
  }

  private static String at(String url, String hosts) {
    return url.replaceFirst("127\\.0\\.0\\.1:[0-9]+", hosts);
  }

  private String ask(int port, String query) {
    try (Connection connection = DriverManager.getConnection(at(superuser, "127.0.0.1:" + port));
        Statement sql = connection.createStatement();
        ResultSet rows = sql.executeQuery(query)) {
      return rows.next() ? rows.getString(1) : "";
    } catch (SQLException e) {
      return e.toString();
    }
  }

  private void run(String name, int port, String setting) throws IOException {
    Path home = folder.resolve(name);
    ChildProcess node =
        new ChildProcess("postgres", home, "-D " + home.resolve("data") + " -p", "QUIT");
    nodes.add(node);
    node.start(
        new ProcessBuilder(
            PostgresUser.choose()
                .command(
                    PostgresBinaries.install(home).resolve("postgres").toString(),
                    "-D",
                    home.resolve("data").toString(),
                    "-p",
                    "" + port,
                    "--listen_addresses=127.0.0.1",
                    "--unix_socket_directories=",
                    "--dynamic_shared_memory_type=mmap",
                    "--max_connections=200",
                    "--wal_keep_size=256MB",
                    setting)),
        () -> ask(port, "SELECT 1").equals("1"));
  }

  @Test
  void nothingAcknowledgedIsLostWhenTheStandbyIsPromoted() throws Exception {
    int primary = ChildProcess.freePort();
    int standby = ChildProcess.freePort();
    String both = "127.0.0.1:" + primary + ",127.0.0.1:" + standby;
    DatabaseUrls urls;
    try (LocalPostgres seed = LocalPostgres.start(folder.resolve("primary"), "owner", "server")) {
      superuser = seed.superuserUrl();
      urls =
          new DatabaseUrls(
              at(seed.ownerUrl(), both) + "&targetServerType=primary",
              at(seed.serverUrl(), both) + "&targetServerType=primary");
    }
    ChildProcess.run(
        List.of(
            "cp",
            "-a",
            folder.resolve("primary").toString(),
            folder.resolve("standby").toString()));
    Files.createFile(folder.resolve("standby/data/standby.signal"));
    run("primary", primary, "--synchronous_standby_names=*");
    run(
        "standby",
        standby,
        "--primary_conninfo=host=127.0.0.1 user=postgres port="
            + primary
            + " password="
            + Files.readString(folder.resolve("primary/superuser.password")));
    Eventually.holds(
        () -> ask(primary, "SELECT sync_state FROM pg_stat_replication").equals("sync"));

    Path data = folder.resolve("server");
    Files.writeString(
        Files.createDirectories(data.resolve("secrets")).resolve("anchor.key"),
        TestChain.fundedAccount().exportHex());
    try (Server server =
            Server.start(
                ServerSettings.local(data).using(urls, TestChain.rpcUrl()), Clock.systemUTC());
        WriteLoad load =
            new WriteLoad(
                List.of(server.uri()),
                server.trust(),
                server.providerToken(),
                folder.resolve("load"))) {
      load.awaitMore(100);
      ProcessHandle postmaster =
          ProcessHandle.of(
                  Long.parseLong(Files.readString(folder.resolve("primary/postgres.pid")).strip()))
              .orElseThrow();
      Stream.concat(postmaster.descendants().toList().stream(), Stream.of(postmaster))
          .forEach(ProcessHandle::destroyForcibly);
      assertThat(ask(standby, "SELECT pg_promote()")).isEqualTo("t");
      load.awaitMore(100);
      load.check(server.uri(), server.rpc());
    }
  }
}
