package org.attestream.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.attestream.TestServer;
import org.attestream.record.Derivative;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.Report;
import org.attestream.record.SigningKey;
import org.attestream.record.Trust;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the documented example against a real server. It shares no code with the server. */
class JavaScriptConsumerIT {
  private static final String DATASET = "mmsi,lat\n1,40.7\n".repeat(500);

  private final TestServer server = TestServer.shared();
  private final FeedName feed = TestServer.newFeedName();
  private final SigningKey consumer = SigningKey.random();
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @TempDir Path folder;

  private record Run(int status, String out, String err) {}

  @BeforeEach
  void openAStream() throws Exception {
    provide(
        "POST",
        "/v1/feeds",
        "application/json",
        "{\"feed\":\"" + feed + "\",\"mark\":{\"type\":\"opaque\"}}");
    provide(
        "PUT",
        "/v1/feeds/" + feed + "/streams/" + consumer.address(),
        "application/json",
        "{\"window\":86400000}");
  }

  @Test
  void itSignsInReceivesDecryptsAndReportsRoundAfterRound() throws Exception {
    // The stream holds, so the second round gets data only if the first one's report counted.
    for (int round = 0; round < 2; round++) {
      provide(
          "POST",
          "/v1/feeds/" + feed + "/datasets?name=ships.csv",
          "application/octet-stream",
          DATASET + round);

      Run run = example(server.trustFile());

      assertThat(run.status).as(run.err).isZero();
      JsonNode result = Json.parse(run.out.getBytes(UTF_8));
      RecordId delivery = new RecordId(result.get("delivery").longValue());
      assertThat(Path.of(result.get("file").asText())).hasContent(DATASET + round);
      Receipt receipt =
          Receipt.parse(
              Files.readAllBytes(folder.resolve(result.get("derivative") + ".receipt.json")));
      Report report = ((Derivative) receipt.entry().body()).statement();
      assertThat(report.creator()).isEqualTo(consumer.address());
      assertThat(report.used()).containsExactly(delivery);
      assertThat(report.payloadHash())
          .isEqualTo(Hash.sha256(Files.readAllBytes(folder.resolve(delivery + ".model.json"))));
    }
  }

  @Test
  void itPassesOnTheServersRefusal() throws Exception {
    Run run = example(server.trustFile());
    assertThat(run.status).isEqualTo(1);
    assertThat(run.err).startsWith("nothing-new: ");
  }

  @Test
  void itStopsAtAnEntryThatTheTrustedProviderDidNotSign() throws Exception {
    provide(
        "POST",
        "/v1/feeds/" + feed + "/datasets?name=ships.csv",
        "application/octet-stream",
        DATASET);
    Trust other = new Trust(server.trust().logKey(), SigningKey.random().address(), List.of());
    Run run = example(Files.writeString(folder.resolve("trust.json"), other.toJson().toString()));
    assertThat(run.status).isEqualTo(1);
    assertThat(run.err).contains("the entry's signer");
  }

  private void provide(String method, String path, String type, String body) throws Exception {
    HttpResponse<String> response =
        http.send(
            HttpRequest.newBuilder(server.uri().resolve(path))
                .header("Authorization", "Bearer " + server.providerToken())
                .header("Content-Type", type)
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .build(),
            HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).as(response.body()).isEqualTo(201);
  }

  private Run example(Path trustFile) throws Exception {
    Path out = folder.resolve("stdout");
    Path err = folder.resolve("stderr");
    ProcessBuilder command =
        new ProcessBuilder(
            "node",
            "docs/examples/consumer.mjs",
            server.uri().toString(),
            trustFile.toString(),
            feed.value(),
            folder.toString());
    command.environment().put("ATTESTREAM_PRIVATE_KEY", consumer.exportHex());
    Process node = command.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    try {
      assertThat(node.waitFor(2, TimeUnit.MINUTES)).as("the example ends").isTrue();
    } finally {
      node.destroyForcibly();
    }
    return new Run(node.exitValue(), Files.readString(out), Files.readString(err));
  }
}
