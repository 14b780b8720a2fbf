package org.attestream.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.attestream.audit.log.Audit;
import org.attestream.audit.source.LogServer;
import org.attestream.cli.Main;
import org.attestream.client.AttestreamClient;
import org.attestream.client.Fetched;
import org.attestream.client.ProviderClient;
import org.attestream.local.Folders;
import org.attestream.record.Early;
import org.attestream.record.FeedName;
import org.attestream.record.Json;
import org.attestream.record.Receipt;
import org.attestream.record.SigningKey;
import org.attestream.record.StreamKey;
import org.attestream.record.Terms;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The steps that the operations page gives, on the embedded database. */
class BackupIT {
  @TempDir Path folder;

  private void shell(String script) throws Exception {
    Process process =
        new ProcessBuilder("bash", "-ec", script)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
  }

  /** Runs a documented block: {@code attestream} lines in this process, the others in a shell. */
  private void follow(String heading, Map<String, String> environment) throws Exception {
    String page = Files.readString(Path.of("docs/operating/recovery.md"));
    String block = page.substring(page.indexOf("```sh\n", page.indexOf(heading)) + 6);
    for (String line : block.substring(0, block.indexOf("```")).lines().toList()) {
      if (line.startsWith("attestream ")) {
        StringWriter output = new StringWriter();
        String[] words =
            Stream.of(line.split(" +", -1))
                .skip(1)
                .map(
                    word ->
                        word.matches("(data|backup)(/.*)?")
                            ? folder.resolve(word).toString()
                            : word)
                .toArray(String[]::new);
        assertThat(
                Main.run(
                    environment,
                    new PrintWriter(output, true),
                    new PrintWriter(output, true),
                    words))
            .as(output.toString())
            .isZero();
      } else {
        shell(line);
      }
    }
  }

  @Test
  void aLostMachineComesBackFromItsBackup() throws Exception {
    Path data = folder.resolve("data");
    SigningKey alice = SigningKey.random();
    FeedName feed = new FeedName("ships");
    Receipt dataset;
    try (Server server = Server.start(ServerSettings.local(data), Clock.systemUTC())) {
      ProviderClient provider =
          AttestreamClient.connect(server.uri(), server.trust()).provider(server.providerToken());
      provider.createFeed(feed, Json.object().put("type", "opaque"));
      provider.open(
          new Terms(
              new StreamKey(feed, alice.address()), Duration.ofDays(1), Early.HOLD, null, null));
      dataset =
          provider
              .publish(feed, Files.writeString(folder.resolve("day.bin"), "the data"))
              .receipt();
      provider.anchor();
      follow("## Backup", Map.of("ATTESTREAM_SERVER", server.uri().toString()));
    }
    Folders.delete(data);
    follow("### A lost machine", Map.of());
    try (Server server = Server.start(ServerSettings.local(data), Clock.systemUTC())) {
      AttestreamClient client = AttestreamClient.connect(server.uri(), server.trust());
      Fetched fetched = client.party(alice).fetch(feed, folder.resolve("inbox"));
      assertThat(fetched.file()).hasContent("the data");
      assertThat(fetched.receipt().entry().prev()).isEqualTo(dataset.entry().leafHash());
      client.provider(server.providerToken()).anchor();
      assertThat(
              Audit.of(server.trust())
                  .onChain(List.of(server.rpc()))
                  .run(new LogServer(server.uri(), server.auditorToken()))
                  .findings())
          .isEmpty();
    }
  }
}
