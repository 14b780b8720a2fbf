package org.attestream.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.attestream.TestDatabase;
import org.attestream.TestServer;
import org.attestream.audit.log.Audit;
import org.attestream.audit.source.ExportFolder;
import org.attestream.audit.source.Exporter;
import org.attestream.audit.source.LogServer;
import org.attestream.audit.source.Progress;
import org.attestream.http.Http;
import org.attestream.http.Party;
import org.attestream.http.TestFeed;
import org.attestream.ledger.Restorer;
import org.attestream.record.Early;
import org.attestream.record.RecordId;
import org.attestream.rules.Code;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A database that is older than the log never forks it, and an export mends it. */
class RecoveryIT {
  @TempDir Path folder;

  private TestServer server;
  private TestFeed feed;
  private Party alice;
  private RecordId delivery;
  private TestDatabase backup;

  /** A backup is taken; then more is written, anchored and exported. */
  @BeforeEach
  void writePastABackup() throws Exception {
    server = TestServer.start();
    feed = TestFeed.on(server);
    alice = feed.subscriber(Early.ALLOW);
    feed.publish(3);
    export("old");
    server.close();
    backup = server.database().copy();
    restart(server.database());
    Party again = Party.signIn(server.uri(), server.trust(), alice.key());
    delivery = again.fetch(feed.name());
    again.transfer(again.report(null, delivery), Party.signIn(server));
    delivery = again.fetch(feed.name());
    feed.provider().post("/v1/anchors", "").ok();
    export("new");
    server.close();
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private void export(String name) throws Exception {
    new Exporter(
            new LogServer(server.uri(), server.auditorToken()), folder.resolve(name), Progress.NONE)
        .update(null);
  }

  private void restart(TestDatabase database) throws IOException {
    server.close();
    server =
        new TestServer(
            Server.start(TestServer.settings(server.data(), database), server.clock()),
            server.clock(),
            database,
            server.data());
    feed = new TestFeed(server, feed.name(), new Http(server.uri(), server.providerToken()));
  }

  private Restorer.Result restore(TestDatabase database, String export) throws IOException {
    server.close();
    return Restoration.run(
        TestServer.settings(server.data(), database),
        new ExportFolder(folder.resolve(export)),
        Progress.NONE);
  }

  private void refusesWrites(String source) {
    assertThat(
            feed.provider()
                .post("/v1/feeds/" + feed.name() + "/datasets", "x")
                .refused(Code.UNAVAILABLE)
                .text())
        .contains(source, "attestream restore");
    feed.provider().get("/log/checkpoint").refused(Code.UNAVAILABLE);
  }

  private void continues() throws IOException {
    Party again = Party.signIn(server.uri(), server.trust(), alice.key());
    again.report(null, delivery);
    again.fetch(feed.name());
    feed.provider().post("/v1/anchors", "").ok();
    assertThat(feed.provider().get("/v1/records/" + delivery).receipt().anchor()).isNotNull();
    assertThat(
            Audit.of(server.trust())
                .onChain(List.of(server.rpc()))
                .run(new LogServer(server.uri(), server.auditorToken()))
                .findings())
        .isEmpty();
  }

  @Test
  void anOldBackupRefusesToForkUntilItIsRestored() throws IOException {
    restart(backup);
    refusesWrites("checkpoint");
    assertThatThrownBy(() -> restore(backup, "old"))
        .hasMessageContaining("restore from a newer export");

    Files.delete(server.data().resolve("checkpoint"));
    restart(backup);
    refusesWrites("anchor");

    assertThat(restore(backup, "new").added()).isEqualTo(4);
    assertThat(restore(backup, "new").added()).isZero();
    restart(backup);
    continues();
  }

  @Test
  void anEmptyDatabaseGetsEveryIndexBack() throws Exception {
    TestDatabase empty = TestDatabase.create();
    Path entries = folder.resolve("new/entries.jsonl");
    String sound = Files.readString(entries);
    Files.writeString(entries, sound.replace("\"allow\"", "\"hold\""));
    assertThatThrownBy(() -> restore(empty, "new")).hasMessageContaining("nothing was restored");

    // An export that was cut off: its entries run past its checkpoint, and end in half a line.
    Files.writeString(entries, sound + "{\"body\":");
    Files.copy(
        folder.resolve("old/checkpoint"),
        folder.resolve("new/checkpoint"),
        StandardCopyOption.REPLACE_EXISTING);
    assertThat(restore(empty, "new").added()).isEqualTo(sound.lines().count());
    for (String table :
        List.of("entries", "tree_nodes", "head", "records", "uses", "nonces", "feeds", "streams")) {
      assertThat(rows(empty, table))
          .as(table)
          .isNotNull()
          .isEqualTo(rows(server.database(), table));
    }
    restart(empty);
    continues();
  }

  private static String rows(TestDatabase database, String table) throws SQLException {
    try (Connection connection = DriverManager.getConnection(database.serverUrl());
        Statement sql = connection.createStatement();
        ResultSet rows =
            sql.executeQuery(
                "SELECT string_agg(t::text, ';' ORDER BY t::text) FROM " + table + " t")) {
      return rows.next() ? rows.getString(1) : null;
    }
  }
}
