package org.attestream.cli.internal.provider;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.attestream.api.IssuedToken;
import org.attestream.api.TokenSummary;
import org.attestream.cli.internal.shared.Access;
import org.attestream.cli.internal.shared.Results;
import org.attestream.cli.internal.shared.Wording;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "token",
    description = "Issue, list and revoke the provider's and auditors' tokens.",
    subcommands = {
      TokenCommands.Issue.class,
      TokenCommands.ListAll.class,
      TokenCommands.Revoke.class
    },
    footer = "%nWith no valid token left, restart the server and read DIR/provider.token.")
public final class TokenCommands {
  @Command(
      name = "issue",
      description = "Make a token and print it. It cannot be shown again.",
      footer =
          "%nExample:%n  attestream token issue auditor --label 'Yearly audit' --expires-in 30d")
  static final class Issue extends Subcommand {
    @Mixin private Access access;

    @Parameters(paramLabel = "provider|auditor", description = "The token's role.")
    private String role;

    @Option(names = "--label", paramLabel = "TEXT", description = "Who or what it is for.")
    private String label = "";

    @Option(
        names = "--expires-in",
        paramLabel = "DURATION",
        description = "Default: ${DEFAULT-VALUE}.")
    private @Nullable Duration lifetime;

    @Override
    protected int run(Terminal terminal) throws IOException {
      IssuedToken issued = access.provider().issueToken(role, label, lifetime);
      if (terminal.wantsJson()) {
        Results.json(terminal, issued);
      } else {
        terminal.line(issued.token());
        terminal.note(
            "Token %s expires at %s. It cannot be shown again."
                .formatted(issued.summary().id(), Wording.time(issued.summary().expires())));
      }
      return Exit.DONE;
    }
  }

  @Command(name = "list", description = "List the tokens, without their secrets.")
  static final class ListAll extends Subcommand {
    @Mixin private Access access;

    @Override
    protected int run(Terminal terminal) throws IOException {
      return Results.list(
          terminal,
          access.provider().tokens(),
          "ID ROLE STATUS CREATED EXPIRES LABEL",
          token ->
              List.of(
                  token.id(),
                  token.role(),
                  token.status(),
                  Wording.time(token.created()),
                  Wording.time(token.expires()),
                  token.label()));
    }
  }

  @Command(name = "revoke", description = "End a token for good, on all servers within 2 seconds.")
  static final class Revoke extends Subcommand {
    @Mixin private Access access;

    @Parameters(paramLabel = "ID", description = "As 'token list' shows it.")
    private long id;

    @Override
    protected int run(Terminal terminal) throws IOException {
      TokenSummary revoked = access.provider().revokeToken(id);
      if (terminal.wantsJson()) {
        Results.json(terminal, revoked);
      } else {
        terminal.line("Revoked the %s token %s.".formatted(revoked.role(), revoked.id()));
      }
      return Exit.DONE;
    }
  }
}
