package org.attestream.cli.internal.operator;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.attestream.http.Tls;
import org.attestream.internal.terminal.Failure;
import org.attestream.server.ServerSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where a server listens. */
final class ListenOptions {
  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "The address to listen on. Default: ${DEFAULT-VALUE}.")
  private String host = ServerSettings.LOOPBACK;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "Default: ${DEFAULT-VALUE}. 0 takes any free port.")
  private int port = 8470;

  @Option(
      names = "--tls-cert",
      paramLabel = "FILE",
      description = "Speak HTTPS, with this PEM certificate and its chain.")
  private @Nullable Path certificate;

  @Option(
      names = "--tls-key",
      paramLabel = "FILE",
      description = "Its PEM private key, not encrypted.")
  private @Nullable Path key;

  int port() {
    return port;
  }

  void applyTo(ServerSettings settings) {
    if (checked(port) != 0 && !isFree(host, port)) {
      throw Failure.usage(
          "cannot listen on "
              + host
              + " port "
              + port
              + "; if another program has it, choose one with --port");
    }
    settings.listen(host, port);
    if (certificate != null && key != null) {
      settings.tls(new Tls(readable(certificate), readable(key)));
    } else if (certificate != null || key != null) {
      throw Failure.usage("--tls-cert and --tls-key go together");
    }
  }

  private static Path readable(Path file) {
    if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
      throw Failure.usage("cannot read " + file + "; check the path and its permissions");
    }
    return file;
  }

  static int checked(int port) {
    if (port < 0 || port > 65_535) {
      throw Failure.usage("a port is a number from 0 to 65535");
    }
    return port;
  }

  static boolean isFree(String host, int port) {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(host, port));
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
