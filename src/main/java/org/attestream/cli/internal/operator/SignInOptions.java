package org.attestream.cli.internal.operator;

import java.net.URI;
import java.time.Duration;
import java.util.Locale;
import org.attestream.access.AccessSettings;
import org.attestream.access.Tokens;
import org.attestream.internal.terminal.DurationText;
import org.attestream.internal.terminal.Failure;
import org.attestream.internal.terminal.WebAddress;
import org.attestream.server.ServerSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how callers get into a server. */
public final class SignInOptions {
  @Option(
      names = "--public-url",
      paramLabel = "URL",
      description = "The address that sign-in messages name. Default: each request's Host header.")
  private @Nullable String publicUrl;

  @Option(
      names = "--max-sign-ins",
      paramLabel = "N",
      description =
          "Sign-in requests a minute from one network address. Default: ${DEFAULT-VALUE}.")
  private int signIns = AccessSettings.DEFAULT.signInsPerMinute();

  @Option(
      names = "--max-sessions",
      paramLabel = "N",
      description = "Of one wallet; one more ends its oldest. Default: ${DEFAULT-VALUE}.")
  private int sessions = AccessSettings.DEFAULT.sessionsPerParty();

  @Option(
      names = "--token-lifetime",
      paramLabel = "DURATION",
      description = "Of new tokens in the data folder. Default: ${DEFAULT-VALUE}.")
  private Duration tokenLifetime = AccessSettings.DEFAULT.tokenLifetime();

  void applyTo(ServerSettings settings) {
    if (tokenLifetime.toMinutes() < 1 || tokenLifetime.compareTo(Tokens.MAX_LIFETIME) > 0) {
      throw Failure.usage(
          "--token-lifetime must be from 1m to " + DurationText.format(Tokens.MAX_LIFETIME));
    }
    settings.access(
        new AccessSettings(
            publicUrl == null ? null : site(publicUrl),
            LimitOptions.within("--max-sign-ins", signIns, 2, 60_000_000),
            LimitOptions.within("--max-sessions", sessions, 1, 1_000_000),
            tokenLifetime));
  }

  /** The scheme and authority as a browser spells them, since a wallet compares the two. */
  public static URI site(String url) {
    URI given = WebAddress.parse(url, "--public-url");
    if (given.getRawUserInfo() != null) {
      throw Failure.usage("--public-url is shown to everyone; leave the user and password out");
    }
    String scheme = given.getScheme().toLowerCase(Locale.ROOT);
    boolean usual = given.getPort() == -1 || given.getPort() == (scheme.equals("https") ? 443 : 80);
    return URI.create(
        scheme
            + "://"
            + given.getHost().toLowerCase(Locale.ROOT)
            + (usual ? "" : ":" + given.getPort()));
  }
}
