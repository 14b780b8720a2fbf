package org.attestream.cli.internal.operator;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.concurrent.Semaphore;
import org.attestream.internal.terminal.EnvironmentConfigured;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.local.LocalChain;
import org.attestream.record.Json;
import org.attestream.server.ServerSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "chain",
    description = "Run the local chain alone, for servers to share.",
    footer = {
      "%nIt is for trying things. Whoever can reach it can change it.",
      "%nExample:%n  attestream chain --data ./chain"
    })
public final class ChainCommand extends Subcommand implements EnvironmentConfigured {
  @Option(
      names = "--data",
      required = true,
      paramLabel = "DIR",
      description = "Where the chain is kept.")
  private Path data;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "The address to listen on. Default: ${DEFAULT-VALUE}.")
  private String host = ServerSettings.LOOPBACK;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "Default: ${DEFAULT-VALUE}. 0 takes any free port.")
  private int port = ChainOptions.USUAL_PORT;

  @Override
  protected int run(Terminal terminal) throws IOException {
    LocalChain chain =
        LocalChain.start(data, InetAddress.getByName(host), ListenOptions.checked(port));
    Runtime.getRuntime().addShutdownHook(new Thread(chain::close, "stop"));
    terminal.line("Chain " + LocalChain.CHAIN_ID + " is at " + chain.rpcUrl());
    if (terminal.wantsJson()) {
      terminal.json(Json.object().put("rpc", chain.rpcUrl().toString()));
    }
    new Semaphore(0).acquireUninterruptibly();
    return Exit.DONE;
  }
}
