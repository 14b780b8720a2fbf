package org.attestream.cli.internal.operator;

import java.io.IOException;
import java.nio.file.Path;
import org.attestream.anchor.AnchorFailed;
import org.attestream.anchor.AnchorSettings;
import org.attestream.anchor.Deployment;
import org.attestream.internal.terminal.EnvironmentConfigured;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Failure;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.internal.terminal.WebAddress;
import org.attestream.record.AnchorTarget;
import org.attestream.record.Json;
import org.attestream.server.ContractSetup;
import org.attestream.server.ServerSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "deploy",
    description = "Deploy the anchoring contract to your chain.",
    footer = {
      "%nStop the server first. It prints the account to fund, and is safe to run again: it finds"
          + " what it deployed before. Then give 'serve' the same --rpc.",
      "%nExample:%n  attestream deploy --data ./provider --rpc https://rpc.example.com --chain-id"
          + " 8453"
    })
public final class DeployCommand extends Subcommand implements EnvironmentConfigured {
  @Option(
      names = "--data",
      required = true,
      paramLabel = "DIR",
      description = "The server's data folder.")
  private Path data;

  @Option(
      names = "--secrets",
      paramLabel = "DIR",
      description = "The log's keys. Default: DIR/secrets.")
  private @Nullable Path secrets;

  @Option(
      names = "--rpc",
      required = true,
      paramLabel = "URL",
      description = "The chain's endpoint.")
  private String rpc;

  @Mixin private SendingOptions sending;

  @Override
  protected int run(Terminal terminal) throws IOException {
    ServerSettings settings =
        ServerSettings.local(data)
            .secrets(secrets)
            .chain(WebAddress.parse(rpc, "--rpc"), 0)
            .chainId(sending.chainId())
            .anchoring(
                ServerSettings.DEFAULT_ANCHOR_EVERY,
                sending.settings(AnchorSettings.DEFAULT.confirmations()));
    Deployment.Result result;
    try {
      result =
          ContractSetup.run(
              settings,
              account ->
                  terminal.note("Account " + account + " pays for the contract and every anchor."));
    } catch (AnchorFailed e) {
      throw new Failure(Exit.UNDECIDED, "unavailable", String.valueOf(e.getMessage()));
    }
    AnchorTarget target = result.target();
    terminal.line(
        "%s contract %s on chain %s. Start 'serve' with the same --rpc, then hand out its new trust file."
            .formatted(result.isNew() ? "Deployed" : "Found", target.contract(), target.chainId()));
    if (terminal.wantsJson()) {
      terminal.json(Json.object().put("created", result.isNew()).set("target", target.toJson()));
    }
    return Exit.DONE;
  }
}
