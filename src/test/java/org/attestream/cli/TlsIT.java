package org.attestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.net.ssl.SSLHandshakeException;
import org.attestream.TestJvm;
import org.attestream.TestServer;
import org.attestream.audit.command.PrivateCa;
import org.attestream.http.Tls;
import org.attestream.record.SigningKey;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** HTTPS on loopback, with a private authority made by OpenSSL. */
class TlsIT {
  @TempDir Path folder;

  private String run(List<String> command) throws Exception {
    ProcessBuilder builder =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
    builder.environment().put("ATTESTREAM_HOME", folder.toString());
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  private void certificate(String name, String options) throws Exception {
    String command =
        "openssl req -x509 -nodes -days 2 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj"
            + " /CN=%1$s -keyout %1$s.key -out %1$s.pem %2$s";
    try {
      run(List.of(command.formatted(name, options).strip().split(" ", -1)));
    } catch (IOException e) {
      Assumptions.assumeTrue("true".equals(System.getenv("CI")), "openssl is not installed");
      throw e;
    }
  }

  /** In a process of its own, since the authority is trusted for the whole process. */
  private String attestream(TestServer server, String... args) throws Exception {
    List<String> command =
        TestJvm.DEFAULT.command(
            Main.class,
            "--server",
            server.uri().toString(),
            "--tls-ca",
            "ca.pem",
            "--token",
            server.providerToken());
    command.addAll(List.of(args));
    return run(command);
  }

  @Test
  void commandsReachAServerWhoseAuthorityTheyAreGiven() throws Exception {
    certificate("ca", "");
    certificate(
        "server",
        "-CA ca.pem -CAkey ca.key -addext subjectAltName=IP:127.0.0.1 -addext"
            + " basicConstraints=CA:FALSE");
    Path pem = folder.resolve("server.pem");
    try (TestServer server =
        TestServer.start(settings -> settings.tls(new Tls(pem, folder.resolve("server.key"))))) {
      assertThat(server.uri()).hasScheme("https");
      Files.writeString(folder.resolve("party.key"), SigningKey.random().exportHex());
      assertThat(attestream(server, "transfer", "list", "--key", "party.key")).contains("None.");
      attestream(server, "export", "--out", "export");
      assertThat(folder.resolve("export")).isNotEmptyDirectory();

      // Trusted for a server on another port, the authority vouches for nothing here.
      HttpClient elsewhere =
          HttpClient.newBuilder()
              .sslContext(
                  PrivateCa.context(folder.resolve("ca.pem"), URI.create("https://127.0.0.1")))
              .build();
      assertThatThrownBy(
              () ->
                  elsewhere.send(
                      HttpRequest.newBuilder(server.uri()).build(),
                      HttpResponse.BodyHandlers.discarding()))
          .isInstanceOf(SSLHandshakeException.class);
    }
    assertThatThrownBy(
            () ->
                TestServer.start(settings -> settings.tls(new Tls(pem, folder.resolve("ca.key")))))
        .hasMessageContaining("is not the key of");
    assertThatThrownBy(
            () ->
                TestServer.start(
                    settings -> settings.tls(new Tls(pem, folder.resolve("party.key")))))
        .hasMessageContaining("give a PEM certificate");
  }
}
