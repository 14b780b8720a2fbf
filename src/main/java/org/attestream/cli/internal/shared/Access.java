package org.attestream.cli.internal.shared;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import org.attestream.audit.command.PrivateCa;
import org.attestream.audit.command.ServerOptions;
import org.attestream.client.AttestreamClient;
import org.attestream.client.PartyClient;
import org.attestream.client.ProviderClient;
import org.attestream.client.ReaderClient;
import org.attestream.client.TrustPins;
import org.attestream.internal.io.SmallFile;
import org.attestream.internal.terminal.Failure;
import org.attestream.internal.terminal.Runner;
import org.attestream.internal.terminal.Terminal;
import org.attestream.internal.terminal.TrustFile;
import org.attestream.internal.terminal.WebAddress;
import org.attestream.record.SigningKey;
import org.attestream.record.Trust;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options by which a command reaches a server, and the clients that they make. */
public final class Access {
  public static final String DEFAULT_SERVER = ServerOptions.DEFAULT_SERVER;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--server",
      paramLabel = "URL",
      description = "Default: " + DEFAULT_SERVER + " (ATTESTREAM_SERVER).")
  private @Nullable String server;

  @Option(
      names = "--trust",
      paramLabel = "FILE",
      description =
          "The provider's trust file (ATTESTREAM_TRUST). Default: the one pinned at first use.")
  private @Nullable Path trust;

  @Option(
      names = "--token",
      paramLabel = "TOKEN",
      description = "For the provider or an auditor: a token, or its file (ATTESTREAM_TOKEN).")
  private @Nullable String token;

  @Option(
      names = "--key",
      paramLabel = "FILE",
      description =
          "For a consumer or a recipient: a hex key file or a Web3 keystore (ATTESTREAM_KEY).")
  private @Nullable String key;

  @Option(
      names = "--password-file",
      paramLabel = "FILE",
      description = "The keystore's password. Default: ATTESTREAM_PASSWORD, or a prompt.")
  private @Nullable Path passwordFile;

  @Option(
      names = "--tls-ca",
      paramLabel = "FILE",
      description = "PEM certificates to trust for this server alone (ATTESTREAM_TLS_CA).")
  private @Nullable Path authority;

  public ProviderClient provider() throws IOException {
    String secret = token();
    return connect().provider(secret);
  }

  public PartyClient party() throws IOException {
    if (key == null) {
      throw Failure.usage(
          "name your key with --key FILE or ATTESTREAM_KEY; 'attestream key new FILE' makes one");
    }
    SigningKey signer = Keys.read(key, passwordFile, Runner.environment(command));
    return connect().party(signer);
  }

  /** Reads by the token, unless there is only a key, or the key alone was typed. */
  public ReaderClient reader() throws IOException {
    if (token == null && key == null) {
      throw Failure.usage("say who you are: --token for the provider or an auditor, or --key FILE");
    }
    if (token == null || (typed("--key") && !typed("--token"))) {
      return party();
    }
    String secret = token();
    return connect().auditor(secret);
  }

  /** For work without a server, where nothing is pinned. */
  public Trust givenTrust() throws IOException {
    return TrustFile.read(trust);
  }

  private boolean typed(String option) {
    return command.root().commandLine().getParseResult().originalArgs().stream()
        .anyMatch(arg -> arg.equals(option) || arg.startsWith(option + "="));
  }

  private String token() throws IOException {
    if (token == null) {
      throw Failure.usage(
          "this needs a token: give --token or ATTESTREAM_TOKEN, such as the server's"
              + " DIR/provider.token");
    }
    return ServerOptions.token(token);
  }

  private AttestreamClient connect() throws IOException {
    URI address = WebAddress.parse(server == null ? DEFAULT_SERVER : server, "--server");
    if (authority != null) {
      PrivateCa.trust(authority, address);
    }
    TrustPins pins = TrustPins.inHome(Runner.environment(command));
    AttestreamClient client =
        trust == null
            ? AttestreamClient.connect(address, pins)
            : AttestreamClient.connect(address, SmallFile.trust(trust));
    return client.remembering(pins.checkpoints(), new Terminal(command)::note);
  }
}
