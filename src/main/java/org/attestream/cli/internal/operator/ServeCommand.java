package org.attestream.cli.internal.operator;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.attestream.internal.terminal.EnvironmentConfigured;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.Json;
import org.attestream.server.Server;
import org.attestream.server.ServerSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "serve",
    description = "Run the server, by default with its own PostgreSQL and a local chain.",
    footer = {
      "%nIt writes DIR/trust.json, DIR/provider.token and DIR/auditor.token. A restart continues"
          + " the same log.",
      "%nEvery option also comes from the environment: --database-url from ATTESTREAM_DATABASE_URL,"
          + " and so on.",
      "%nExample:",
      "  attestream serve --data ./provider"
    })
public final class ServeCommand extends Subcommand implements EnvironmentConfigured {
  @Mixin private StorageOptions storage;

  @Mixin private BucketOptions bucket;

  @Mixin private CopyOptions copies;

  @Mixin private ListenOptions listen;

  @Mixin private SignInOptions signIn;

  @Mixin private LimitOptions limits;

  @Mixin private ChainOptions chain;

  @Mixin private StopOptions stop;

  @Option(
      names = "--origin",
      paramLabel = "NAME",
      description = "A new log's name, such as data.example.com/log. It cannot change later.")
  private @Nullable String origin;

  @Override
  protected int run(Terminal terminal) throws IOException {
    ServerSettings settings = storage.settings().origin(origin);
    bucket.applyTo(settings, System.getenv());
    copies.applyTo(settings);
    listen.applyTo(settings);
    signIn.applyTo(settings);
    limits.applyTo(settings);
    chain.applyTo(settings, listen.port());
    stop.applyTo(settings);
    CompletableFuture<Optional<Server>> started = new CompletableFuture<>();
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> started.join().ifPresent(Server::close), "stop"));
    try {
      Server server = Server.start(settings, Clock.systemUTC());
      started.complete(Optional.of(server));
      announce(terminal, server, settings.hasLocalChain());
    } finally {
      started.complete(Optional.empty());
    }
    new Semaphore(0).acquireUninterruptibly();
    return Exit.DONE;
  }

  private void announce(Terminal terminal, Server server, boolean localChain) {
    Path data = storage.data();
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
