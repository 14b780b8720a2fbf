package org.attestream.cli.internal.operator;

import java.net.URI;
import java.time.Duration;
import org.attestream.anchor.AnchorSettings;
import org.attestream.internal.terminal.Failure;
import org.attestream.internal.terminal.WebAddress;
import org.attestream.local.LocalChain;
import org.attestream.server.ServerSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that say where and how often a server anchors. */
final class ChainOptions {
  static final int USUAL_PORT = 8471;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--chain-port",
      paramLabel = "N",
      description = "The local chain's port. Default: " + USUAL_PORT + " if it is free, else any.")
  private @Nullable Integer port;

  @Option(
      names = "--rpc",
      paramLabel = "URL",
      description = "Anchor on this chain instead of a local one.")
  private @Nullable String rpc;

  @Option(
      names = "--anchor-every",
      paramLabel = "DURATION",
      description = "Default: ${DEFAULT-VALUE}.")
  private Duration every = ServerSettings.DEFAULT_ANCHOR_EVERY;

  @Option(
      names = "--confirmations",
      paramLabel = "N",
      description =
          "The depth that counts as final on a chain with no finalized block. Default:"
              + " ${DEFAULT-VALUE}.")
  private int confirmations = AnchorSettings.DEFAULT.confirmations();

  @Mixin private SendingOptions sending;

  void applyTo(ServerSettings settings, int serverPort) {
    if (confirmations < 0) {
      throw Failure.usage("--confirmations cannot be negative");
    }
    if (every.isZero()) {
      throw Failure.usage("--anchor-every must be longer than zero");
    }
    if (port != null && command.commandLine().getParseResult().hasMatchedOption("--rpc")) {
      throw Failure.usage("give --chain-port for a local chain or --rpc for another, not both");
    }
    // ATTESTREAM_RPC may be set for verifying, so an explicit local chain outranks it.
    URI endpoint = rpc == null || port != null ? null : WebAddress.parse(rpc, "--rpc");
    int localPort =
        port != null
            ? ListenOptions.checked(port)
            : serverPort != USUAL_PORT && ListenOptions.isFree(ServerSettings.LOOPBACK, USUAL_PORT)
                ? USUAL_PORT
                : 0;
    Long chainId = sending.chainId();
    if (endpoint == null && chainId != null && chainId != LocalChain.CHAIN_ID) {
      throw Failure.usage("--chain-id " + chainId + " needs --rpc, an endpoint of that chain");
    }
    settings
        .chain(endpoint, localPort)
        .chainId(chainId)
        .anchoring(every, sending.settings(confirmations));
  }
}
