package org.attestream.cli;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.attestream.anchor.AnchorSettings;
import org.attestream.audit.command.Exit;
import org.attestream.audit.command.Failure;
import org.attestream.audit.command.Subcommand;
import org.attestream.audit.command.Terminal;
import org.attestream.audit.command.WebAddress;
import org.attestream.http.Limits;
import org.attestream.record.Json;
import org.attestream.rules.Refusal;
import org.attestream.server.DatabaseUrls;
import org.attestream.server.Server;
import org.attestream.server.ServerSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "serve",
    description = "Run the server, by default with its own PostgreSQL and a local chain.",
    footer = {
      "%nIt writes DIR/trust.json, DIR/provider.token and DIR/auditor.token. A restart continues"
          + " the same log.",
      "%nExample:",
      "  attestream serve --data ./provider"
    })
final class ServeCommand extends Subcommand {
  private static final int USUAL_CHAIN_PORT = 8471;

  @Option(
      names = "--data",
      required = true,
      paramLabel = "DIR",
      description = "Where the secrets, the payloads and the embedded database and chain are kept.")
  private Path data;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "The address to listen on. Default: 127.0.0.1.")
  private String host = "127.0.0.1";

  @Option(names = "--port", paramLabel = "N", description = "Default: 8470. 0 takes any free port.")
  private int port = 8470;

  @Option(
      names = "--chain-port",
      paramLabel = "N",
      description = "The local chain's port. Default: 8471 if it is free, else any.")
  private @Nullable Integer chainPort;

  @Option(
      names = "--rpc",
      paramLabel = "URL",
      description = "Anchor on this chain instead of a local one (ATTESTREAM_RPC).")
  private @Nullable String rpc;

  @Option(
      names = "--database-url",
      paramLabel = "URL",
      description = "Use this PostgreSQL instead of an embedded one (ATTESTREAM_DATABASE_URL).")
  private @Nullable String databaseUrl;

  @Option(
      names = "--database-owner-url",
      paramLabel = "URL",
      description =
          "The same database as the role that owns and migrates it, if that is another"
              + " (ATTESTREAM_DATABASE_OWNER_URL).")
  private @Nullable String databaseOwnerUrl;

  @Option(names = "--anchor-every", paramLabel = "DURATION", description = "Default: 10m.")
  private Duration anchorEvery = Duration.ofMinutes(10);

  @Option(
      names = "--origin",
      paramLabel = "NAME",
      description = "A new log's name, such as data.example.com/log. It cannot change later.")
  private @Nullable String origin;

  @Override
  protected int run(Terminal terminal) throws IOException {
    ServerSettings settings = settings();
    CompletableFuture<Optional<Server>> started = new CompletableFuture<>();
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> started.join().ifPresent(Server::close), "stop"));
    try {
      Server server = Server.start(settings, Clock.systemUTC());
      started.complete(Optional.of(server));
      announce(terminal, server, settings.rpc() == null);
    } catch (Refusal e) {
      throw new Failure(Exit.REFUSED, e.code().toString(), e.getMessage());
    } finally {
      started.complete(Optional.empty());
    }
    new Semaphore(0).acquireUninterruptibly();
    return Exit.DONE;
  }

  private ServerSettings settings() {
    if (port < 0 || port > 65_535 || (chainPort != null && (chainPort < 0 || chainPort > 65_535))) {
      throw Failure.usage("a port is a number from 0 to 65535");
    }
    if (anchorEvery.isZero()) {
      throw Failure.usage("--anchor-every must be longer than zero");
    }
    if (chainPort != null && spec.commandLine().getParseResult().hasMatchedOption("--rpc")) {
      throw Failure.usage("give --chain-port for a local chain or --rpc for another, not both");
    }
    if (databaseUrl == null && databaseOwnerUrl != null) {
      throw Failure.usage("--database-owner-url needs --database-url, for the server's own role");
    }
    if (port != 0 && !free(host, port)) {
      throw Failure.usage(
          "cannot listen on "
              + host
              + " port "
              + port
              + "; if another program has it, choose one with --port");
    }
    // ATTESTREAM_RPC may be set for verifying, so an explicit local chain outranks it.
    URI endpoint = rpc == null || chainPort != null ? null : WebAddress.parse(rpc, "--rpc");
    int localPort =
        chainPort != null
            ? chainPort
            : port != USUAL_CHAIN_PORT && free("127.0.0.1", USUAL_CHAIN_PORT)
                ? USUAL_CHAIN_PORT
                : 0;
    DatabaseUrls database =
        databaseUrl == null
            ? null
            : new DatabaseUrls(
                Objects.requireNonNullElse(databaseOwnerUrl, databaseUrl), databaseUrl);
    return new ServerSettings(
        data,
        host,
        port,
        localPort,
        endpoint,
        database,
        origin,
        anchorEvery,
        AnchorSettings.DEFAULT,
        Limits.DEFAULT);
  }

  private static boolean free(String host, int port) {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(host, port));
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  private void announce(Terminal terminal, Server server, boolean localChain) {
    if (terminal.wantsJson()) {
      terminal.json(
          Json.object()
              .put("server", server.uri().toString())
              .put("rpc", localChain ? server.rpc().toString() : null)
              .put("trust", data.resolve("trust.json").toString()));
    }
    terminal.table(
        List.of(
            List.of("Serving", server.uri().toString()),
            List.of(
                "Chain",
                localChain
                    ? server.rpc() + " (local: for trying things, no independent evidence)"
                    : "the one behind --rpc"),
            List.of("Trust file", data.resolve("trust.json").toString()),
            List.of(
                "Tokens", data.resolve("provider.token") + ", " + data.resolve("auditor.token"))));
  }
}
