package org.attestream.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.DriverManager;
import java.util.List;
import org.attestream.TestServer;
import org.attestream.merkle.Frontier;
import org.attestream.merkle.Merkle;
import org.attestream.record.Checkpoint;
import org.attestream.record.Early;
import org.attestream.record.Hash;
import org.attestream.record.TreeHead;
import org.attestream.rules.Code;
import org.junit.jupiter.api.Test;

class AuditRoutesIT {
  private final TestServer server = TestServer.shared();
  private final TestFeed feed = TestFeed.on(server);
  private final Http auditor = new Http(server.uri(), server.auditorToken());
  private final Http anyone = new Http(server.uri(), null);

  @Test
  void entriesAreTheBytesUnderTheCheckpoint() {
    feed.publish(3);
    TreeHead head = Checkpoint.parse(anyone.get("/log/checkpoint").text()).head();
    Frontier tree = new Frontier();
    while (tree.size() < head.size()) {
      Http.Reply page = auditor.get("/v1/entries?limit=4&from=" + tree.size()).ok();
      assertThat(page.header("Content-Type")).isEqualTo("application/jsonl");
      assertThat(page.text())
          .endsWith("}\n")
          .hasLineCount((int) Math.min(4, head.size() - tree.size()));
      page.text().lines().forEach(line -> tree.append(Merkle.leafHash(line.getBytes(UTF_8))));
    }
    assertThat(new Hash(tree.root())).isEqualTo(head.root());
    assertThat(auditor.get("/v1/entries?from=" + head.size()).ok().text()).isEmpty();
    assertThat(auditor.get("/v1/entries?limit=999999").ok().text()).startsWith("{");
  }

  @Test
  void entriesAreForTheProviderAndAuditors() {
    anyone.get("/v1/entries").refused(Code.UNAUTHENTICATED);
    feed.subscriber(Early.HOLD).http().get("/v1/entries").refused(Code.FORBIDDEN);
  }

  @Test
  void badNumbersAreRefused() {
    for (String path :
        List.of(
            "entries?from=-1",
            "entries?limit=0",
            "entries?from=99999999999999999999",
            "entries?from=x",
            "consistency?from=1",
            "consistency?from=0&to=1",
            "consistency?from=2&to=1")) {
      auditor.get("/v1/" + path).refused(Code.MALFORMED);
    }
    auditor.get("/v1/consistency?from=1&to=" + (feed.logSize() + 1)).refused(Code.NOT_FOUND);
    anyone.get("/v1/consistency?from=1&to=1").refused(Code.UNAUTHENTICATED);
  }

  @Test
  void aTileIsCachedForGoodAndItsAbsenceIsNot() {
    Http.Reply tile = anyone.get("/log/tile/0/000.p/2").ok();
    assertThat(tile.response().body()).hasSize(64);
    assertThat(tile.header("Content-Type")).isEqualTo("application/octet-stream");
    assertThat(tile.header("Cache-Control")).contains("public", "immutable");
    long size = feed.logSize();
    String next =
        "0/%03d".formatted(size / 256) + (size % 256 == 255 ? "" : ".p/" + (size % 256 + 1));
    for (String path :
        List.of(
            next,
            "entries/000.p/1",
            "0/0.p/1",
            "00/000.p/1",
            "0/x000/000.p/1",
            "0/000.p/0",
            "0/000.p/01",
            "0/000.p/256",
            "8/000.p/1",
            "63/000",
            "0/x999/x999/x999/x999/x999/999")) {
      Http.Reply absent = anyone.get("/log/tile/" + path).refused(Code.NOT_FOUND);
      assertThat(absent.header("Cache-Control")).as(path).isEqualTo("no-store");
    }
    feed.publish();
    anyone.get("/log/tile/" + next).ok();
  }

  @Test
  void damageReachesTheAuditorInBoundedPagesButNoTileOrProof() throws Exception {
    try (TestServer own = TestServer.start();
        Connection connection = DriverManager.getConnection(own.database().superuserUrl());
        java.sql.Statement sql = connection.createStatement()) {
      TestFeed.on(own).publish(6);
      Http reader = new Http(own.uri(), own.auditorToken());
      sql.execute(
          """
          INSERT INTO entries SELECT id, repeat('x', CASE WHEN id < 10000 THEN 1 ELSE 65535 END)::bytea
            FROM generate_series(1000, 10200) AS id;
          ALTER TABLE tree_nodes DISABLE TRIGGER append_only;
          UPDATE tree_nodes SET hashes = sha256('') WHERE id = 2
          """);
      assertThat(reader.get("/v1/entries?from=1000&limit=6000").text())
          .isEqualTo("x\n".repeat(5000));
      assertThat(reader.get("/v1/entries?from=10000").response().body().length).isEqualTo(8 << 20);
      reader.get("/log/tile/0/000.p/8").refused(Code.UNAVAILABLE);
      reader.get("/v1/consistency?from=3&to=8").refused(Code.UNAVAILABLE);
    }
  }
}
