package org.attestream.cli;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.attestream.TestDatabase;
import org.attestream.local.Folders;
import org.attestream.local.LocalPostgres;
import org.attestream.record.Hash;
import org.attestream.record.RecordId;
import org.attestream.server.DatabaseUrls;
import org.attestream.server.Server;
import org.attestream.server.ServerSettings;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/**
 * All that users stored with one release, as golden files: a data folder, a dump of its database,
 * an export, an auditor's state, and for each feed type a receipt, a copy and its evidence. The
 * keys in it were made for this and guard nothing.
 *
 * <p>A release that changes a format adds a folder with {@link #main}. The old ones never change.
 */
final class Release {
  static final Path ALL = Path.of("src/test/resources/golden/releases");

  private static final Map<String, List<String>> FEEDS =
      new TreeMap<>(
          Map.of(
              "table", List.of("table-v1/master.csv", "--columns", "LAT,LON", "--sigma", "0.0005"),
              "image", List.of("image-v1/master.png"),
              "document", List.of("document-v1/master.md"),
              "opaque", List.of("table-v1/master.json")));

  private Release() {}

  static Server serve(Path data, TestDatabase database) throws IOException {
    return serve(ServerSettings.local(data), database);
  }

  static Server serve(ServerSettings settings, TestDatabase database) throws IOException {
    return Server.start(
        settings.database(new DatabaseUrls(database.ownerUrl(), database.serverUrl())),
        Clock.systemUTC());
  }

  static Map<String, String> environment(Server server, Path data, Path key, Path home) {
    return Map.of(
        "ATTESTREAM_SERVER",
        server.uri().toString(),
        "ATTESTREAM_TOKEN",
        server.providerToken(),
        "ATTESTREAM_TRUST",
        data.resolve("trust.json").toString(),
        "ATTESTREAM_RPC",
        server.rpc().toString(),
        "ATTESTREAM_KEY",
        key.toString(),
        "ATTESTREAM_HOME",
        home.toString());
  }

  static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path target = to.resolve(from.relativize(file).toString());
        Files.createDirectories(target.getParent());
        Files.copy(file, target);
      }
    }
  }

  /** Takes the release's version. */
  public static void main(String[] args) throws IOException {
    Path out = Files.createDirectory(Files.createDirectories(ALL).resolve(args[0]));
    Path work = Files.createTempDirectory("attestream-release-");
    Path data = work.resolve("data");
    TestDatabase database = TestDatabase.create();
    try (Server server = serve(data, database)) {
      Path key = out.resolve("consumer.key");
      Map<String, String> env = environment(server, data, key, work.resolve("home"));
      tell(env, out, work);
      Run.of(env, "export", "--out", out.resolve("export")).exits(0);
      Files.delete(out.resolve("export/.lock"));
      Files.writeString(
          out.resolve("statement.json"), Run.of(env, "statement", "--json").exits(0).out());
      Run.of(env, "audit", "--state", work.resolve("state")).exits(0);
      try (FileSystem zip =
          FileSystems.newFileSystem(out.resolve("audit-state.zip"), Map.of("create", "true"))) {
        copy(work.resolve("state"), zip.getPath("/"));
      }
    }
    for (String kept :
        List.of("secrets", "payloads", "chain/state.json.gz", "checkpoint", "trust.json")) {
      copy(data.resolve(kept), out.resolve("data").resolve(kept));
    }
    Files.writeString(out.resolve("database.sql"), dump(database));
    Folders.delete(work);
    System.exit(0);
  }

  private static void tell(Map<String, String> env, Path out, Path work) throws IOException {
    String consumer = Run.of(env, "key", "new", out.resolve("consumer.key")).exits(0).out().strip();
    Path otherKey = work.resolve("other.key");
    String other = Run.of(env, "key", "new", otherKey).exits(0).out().strip();
    Map<String, RecordId> deliveries = new TreeMap<>();
    for (Map.Entry<String, List<String>> feed : FEEDS.entrySet()) {
      String type = feed.getKey();
      Path master = ALL.resolveSibling(feed.getValue().get(0));
      Run.of(
              env,
              Stream.concat(
                      Stream.of("feed", "create", type, "--type", type),
                      feed.getValue().stream().skip(1))
                  .toArray())
          .exits(0);
      for (String party : List.of(consumer, other)) {
        Run.of(
                env,
                "stream",
                "open",
                type,
                party,
                "--window",
                "24h",
                "--price",
                "10.10",
                "--currency",
                "USD",
                "--share",
                "10")
            .exits(0);
      }
      Run.of(env, "publish", type, master).exits(0);
      Run.of(env, "fetch", type, "--out", work.resolve("other"), "--key", otherKey).exits(0);
      Run fetched = Run.of(env, "fetch", type, "--out", work.resolve("inbox"), "--json");
      deliveries.put(type, fetched.receipt().id());
      Files.copy(
          Path.of(fetched.json().get("file").asText()),
          Files.createDirectories(out.resolve(type)).resolve("copy"));
    }
    RecordId model =
        Run.of(
                env,
                Stream.concat(
                        Stream.of("report", Hash.sha256(new byte[1]), "--json", "--used"),
                        deliveries.values().stream())
                    .toArray())
            .receipt()
            .id();
    String offer =
        Run.of(env, "transfer", "offer", model, "--to", other, "--price", "100", "--json")
            .exits(0)
            .json()
            .get("id")
            .asText();
    Run.of(env, "transfer", "accept", offer, "--key", otherKey).exits(0);
    for (String change : List.of("suspend", "reinstate", "close")) {
      Run.of(env, "stream", change, "opaque", other).exits(0);
    }
    Run.of(env, "anchor").exits(0);
    for (Map.Entry<String, RecordId> delivery : deliveries.entrySet()) {
      Path folder = out.resolve(delivery.getKey());
      Files.writeString(
          folder.resolve("receipt.json"),
          Run.of(env, "receipt", delivery.getValue()).exits(0).out());
      if (!delivery.getKey().equals("opaque")) {
        Run.of(
                env,
                "trace",
                delivery.getKey(),
                folder.resolve("copy"),
                "--evidence",
                folder.resolve("evidence"))
            .exits(0);
      }
    }
  }

  /** Plain SQL: the migrations as they were, Flyway's record of them, and every row. */
  private static String dump(TestDatabase database) throws IOException {
    StringBuilder dump = new StringBuilder();
    try (Handle sql = Jdbi.open(database.ownerUrl())) {
      for (String script :
          sql.select("SELECT script FROM flyway_schema_history ORDER BY installed_rank")
              .mapTo(String.class)
              .list()) {
        dump.append(
            Files.readString(Path.of("db/migrations", script))
                .replace("${server_role}", LocalPostgres.SERVER_ROLE));
      }
      dump.append(
          """
          CREATE TABLE flyway_schema_history (
              installed_rank integer PRIMARY KEY, version varchar(50), description varchar(200) NOT NULL,
              type varchar(20) NOT NULL, script varchar(1000) NOT NULL, checksum integer,
              installed_by varchar(100) NOT NULL, installed_on timestamp NOT NULL DEFAULT now(),
              execution_time integer NOT NULL, success boolean NOT NULL);
          """);
      for (String table :
          sql.select(
                  "SELECT relname FROM pg_stat_user_tables WHERE relname <> 'head' ORDER BY relid")
              .mapTo(String.class)
              .list()) {
        sql.select(
                "SELECT format('INSERT INTO %1$I OVERRIDING SYSTEM VALUE SELECT (CAST(%2$L AS"
                    + " %1$I)).*;', ?, t) FROM "
                    + table
                    + " t",
                table)
            .mapTo(String.class)
            .forEach(row -> dump.append(row).append('\n'));
      }
      sql.select(
              """
              SELECT format('UPDATE head SET size = %s, time = %s, root = %L;', size, time, root) FROM head
              UNION ALL
              SELECT format('SELECT setval(%L, %s);', sequencename, last_value) FROM pg_sequences WHERE last_value > 0
              """)
          .mapTo(String.class)
          .forEach(row -> dump.append(row).append('\n'));
    }
    return dump.toString();
  }
}
