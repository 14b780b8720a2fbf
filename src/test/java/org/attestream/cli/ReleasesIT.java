package org.attestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.attestream.Eventually;
import org.attestream.TestDatabase;
import org.attestream.api.ApiJson;
import org.attestream.copies.CopySettings;
import org.attestream.payload.FolderBackend;
import org.attestream.record.Delivery;
import org.attestream.record.Json;
import org.attestream.record.Receipt;
import org.attestream.server.Server;
import org.attestream.server.ServerSettings;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What was stored with any release still opens, verifies, bills and traces, upgraded or not. */
class ReleasesIT {
  static List<Arguments> releases() throws IOException {
    try (Stream<Path> folders = Files.list(Release.ALL)) {
      return folders
          .sorted()
          .flatMap(folder -> Stream.of(Arguments.of(folder, false), Arguments.of(folder, true)))
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("releases")
  void itsServerGoesOnAndAllItsFilesHold(Path release, boolean upgraded, @TempDir Path work)
      throws IOException, SQLException {
    Release.copy(release, work);
    try (FileSystem zip = FileSystems.newFileSystem(release.resolve("audit-state.zip"))) {
      Release.copy(zip.getPath("/"), work.resolve("state"));
    }
    TestDatabase database = load(work);
    // Flyway refuses to start if a released migration was edited.
    try (Server server = Release.serve(work.resolve("data"), database)) {
      Path key = work.resolve("consumer.key");
      Map<String, String> env =
          Release.environment(server, work.resolve("data"), key, work.resolve("home"));
      String consumer = Run.of(env, "key", "address", key).exits(0).out().strip();
      if (upgraded) {
        Run.of(env, "upgrade").exits(0);
      }
      for (String type : List.of("table", "image", "document", "opaque")) {
        Path receipt = work.resolve(type).resolve("receipt.json");
        Path copy = work.resolve(type).resolve("copy");
        assertThat(
                Run.of(env, "verify", receipt, "--file", copy, "--json")
                    .exits(0)
                    .json()
                    .get("anchorChecked")
                    .asBoolean())
            .isTrue();
        Receipt kept = Receipt.parse(Files.readAllBytes(receipt));
        assertThat(Run.of(env, "receipt", kept.id()).receipt()).isEqualTo(kept);
        JsonNode again =
            Run.of(
                    env,
                    "fetch",
                    type,
                    "--again",
                    kept.id(),
                    "--out",
                    work.resolve("inbox"),
                    "--json")
                .exits(0)
                .json();
        assertThat(Path.of(again.get("file").asText())).hasSameBinaryContentAs(copy);
        if (!type.equals("opaque")) {
          assertThat(Run.of(env, "trace", type, copy, "--json").exits(0).json().get("accused"))
              .extracting(JsonNode::asText)
              .containsExactly(consumer);
          Run.of(env, "evidence", "verify", work.resolve(type).resolve("evidence")).exits(0);
        }
      }
      JsonNode stored = ApiJson.MAPPER.readTree(work.resolve("statement.json").toFile());
      JsonNode statement = Run.of(env, "statement", "--json").exits(0).json();
      assertThat(withFieldsOf(stored, statement)).isEqualTo(stored);
      assertThat(
              Run.of(env, "statement", "--json", "--export", work.resolve("export"))
                  .exits(0)
                  .json())
          .isEqualTo(statement);
      Run.of(env, "audit", "--export", work.resolve("export")).exits(0);

      Run.of(env, "publish", "opaque", work.resolve("statement.json")).exits(0);
      Run.of(env, "fetch", "opaque", "--out", work.resolve("inbox")).exits(0);
      Run.of(env, "anchor").exits(0);
      assertThat(
              Run.of(env, "export", "--out", work.resolve("export"), "--json")
                  .exits(0)
                  .json()
                  .get("added")
                  .asInt())
          .isEqualTo(upgraded ? 3 : 2);
      assertThat(
              Run.of(env, "audit", "--state", work.resolve("state"), "--json")
                  .exits(0)
                  .json()
                  .get("read")
                  .asInt())
          .isEqualTo(upgraded ? 3 : 2);
      Run.of(env, "audit").exits(0);
    }
  }

  private static TestDatabase load(Path work) throws IOException, SQLException {
    TestDatabase database = TestDatabase.create();
    try (Connection connection = DriverManager.getConnection(database.ownerUrl());
        java.sql.Statement sql = connection.createStatement()) {
      sql.execute(Files.readString(work.resolve("database.sql")));
    }
    return database;
  }

  @Test
  void theCacheAdoptsTheCopiesOfTheFirstReleaseThatCanBeMadeAgain(@TempDir Path work)
      throws IOException, SQLException {
    Release.copy(Release.ALL.resolve("0.1.0"), work);
    TestDatabase database = load(work);
    Path data = work.resolve("data");
    FolderBackend files = new FolderBackend(data.resolve("payloads"));
    Jdbi jdbi = Jdbi.create(database.ownerUrl());
    try (Server server =
        Release.serve(
            ServerSettings.local(data).copies(new CopySettings(0, false, false)), database)) {
      Eventually.holds(
          () ->
              jdbi.withHandle(
                  sql ->
                      sql.select("SELECT position >= size FROM chores, head WHERE name = 'adopt'")
                          .mapTo(Boolean.class)
                          .one()));
      try (Stream<Path> left = Files.walk(data.resolve("payloads"))) {
        assertThat(left.filter(Files::isRegularFile)).as("four masters and two images").hasSize(6);
      }
      Map<String, String> env =
          Release.environment(server, data, work.resolve("consumer.key"), work.resolve("home"));
      for (String type : List.of("table", "image", "document", "opaque")) {
        Receipt kept =
            Receipt.parse(Files.readAllBytes(work.resolve(type).resolve("receipt.json")));
        Path sealed = files.local(((Delivery) kept.entry().body()).statement().sealedHash());
        assertThat(Files.exists(sealed)).as(type).isEqualTo(type.equals("image"));
        JsonNode again =
            Run.of(
                    env,
                    "fetch",
                    type,
                    "--again",
                    kept.id(),
                    "--out",
                    work.resolve("inbox"),
                    "--json")
                .exits(0)
                .json();
        assertThat(Path.of(again.get("file").asText()))
            .hasSameBinaryContentAs(work.resolve(type).resolve("copy"));
      }
    }
  }

  /** A later release may add fields to an answer. This drops those, and nothing else. */
  private static JsonNode withFieldsOf(JsonNode stored, JsonNode answer) {
    if (answer.isObject()) {
      ObjectNode kept = Json.object();
      stored
          .fieldNames()
          .forEachRemaining(
              name -> kept.set(name, withFieldsOf(stored.path(name), answer.path(name))));
      return kept;
    }
    if (answer.isArray()) {
      ArrayNode kept = Json.object().arrayNode();
      for (int i = 0; i < answer.size(); i++) {
        kept.add(withFieldsOf(stored.path(i), answer.path(i)));
      }
      return kept;
    }
    return answer;
  }
}
