package org.attestream.audit;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.attestream.Browser;
import org.attestream.TestServer;
import org.attestream.record.Hash;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VerifierPageIT {
  @TempDir Path folder;

  @Test
  void pageIsWhatItsSourcesBuildTo() throws Exception {
    Browser.node("audit/browser/build.mjs", "--check");
  }

  @Test
  void serverGivesAnyoneTheSamePage() throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(TestServer.shared().uri().resolve("/verify"))
            .header("Accept", "text/html")
            .build();
    HttpResponse<String> response =
        HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).isEqualTo(200);
    assertThat(response.body()).isEqualTo(Files.readString(Verifiers.PAGE));
    assertThat(response.headers().allValues("Content-Security-Policy"))
        .containsExactly("frame-ancestors 'none'");
  }

  @Test
  void pageSaysWhatARecordMeansAndAllowsItsTimeFiveMinutes() throws Exception {
    long earliest = Instant.parse("2025-12-31T23:55:00Z").toEpochMilli();
    List<Map<String, Object>> receipts =
        List.of(
            Map.of("name", "kind-terms-v2", "now", earliest),
            Map.of("name", "kind-terms-v2", "now", earliest - 1),
            Map.of("name", "kind-move", "now", earliest),
            Map.of("name", "move-signed-by-both", "now", earliest),
            Map.of("name", "markup-in-reason", "now", earliest),
            Map.of("name", "later-upgrade", "now", earliest));

    JsonNode seen =
        Browser.run("read-verifier", Map.of("url", Verifiers.PAGE.toUri(), "receipts", receipts));

    assertThat(seen.get(0).asText())
        .startsWith("Verified")
        .contains(
            "a report within 1 day, 12.50 USD for each delivery, 10% of derivative sales",
            "Training only; no redistribution", "from dataset 2, until 2026-01-08T00:00:00.000Z");
    assertThat(seen.get(1).asText())
        .startsWith("Could not check")
        .contains("2026-01-01T00:00:00.000Z", "2025-12-31T23:54:59.999Z");
    assertThat(seen.get(2).asText()).contains("The old key did not sign the move");
    assertThat(seen.get(3).asText()).contains("Both keys signed the move");
    assertThat(seen.get(4).asText()).contains("<img src=x onerror=alert(1)>\\u{202e}");
    assertThat(seen.get(5).asText())
        .startsWith("Could not check")
        .contains("version 3", "update this tool");
  }

  @Test
  void pageWorksByKeyboardAndByDroppingOnANarrowScreen() throws Exception {
    byte[] large = new byte[9_000_001];
    new Random(1).nextBytes(large);
    Path file = Files.write(folder.resolve("large.bin"), large);
    Path shards = folder.resolve("shards");
    Files.createDirectories(shards.resolve("a"));
    for (String path : List.of("a/b", "a.csv", "B", ".hidden", "\uFF5E", "\uD83D\uDE00")) {
      Files.writeString(shards.resolve(path), path);
    }
    Files.createFile(shards.resolve("empty"));

    JsonNode seen =
        Browser.run(
            "use-verifier",
            Map.of(
                "url",
                Verifiers.PAGE.toUri(),
                "served",
                TestServer.shared().uri().resolve("/verify"),
                "large",
                file.toString(),
                "folder",
                shards.toString()));

    assertThat(seen.get("byKeyboard").asText()).isEqualTo("Verified, except for the anchor");
    assertThat(seen.get("record").asText())
        .contains("<img src=x onerror=alert(1)>\\u{202e}vsc.exe");
    assertThat(seen.get("siblings"))
        .extracting(JsonNode::asText)
        .containsExactly("Entry 4", "Entries 6–7", "Entries 0–3", "Entries 8–15", "Entries 16–20");
    assertThat(seen.get("overflow").asInt()).isZero();
    assertThat(seen.get("largeFile").asText()).contains("found " + Hash.sha256(large));
    assertThat(seen.get("folder").asText()).contains("found " + FolderHash.ofFileOrFolder(shards));
    assertThat(seen.get("afterEditing").asText()).isEqualTo("Not checked yet");
    assertThat(seen.get("badUrl").asText()).contains("starts with https://");
    assertThat(seen.get("requests")).isEmpty();
    assertThat(seen.get("droppedPayload").asText()).isEqualTo("passed");
    assertThat(seen.get("warnedOnDisk").asBoolean()).isFalse();
    assertThat(seen.get("warnedWhenServed").asBoolean()).isTrue();
  }
}
