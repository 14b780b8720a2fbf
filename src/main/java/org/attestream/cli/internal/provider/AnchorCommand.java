package org.attestream.cli.internal.provider;

import java.io.IOException;
import org.attestream.api.AnchorSummary;
import org.attestream.api.Anchoring;
import org.attestream.cli.internal.shared.Access;
import org.attestream.cli.internal.shared.Results;
import org.attestream.cli.internal.shared.Wording;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "anchor",
    description = "Anchor the log on the chain now, and wait until it is mined.")
public final class AnchorCommand extends Subcommand {
  @Mixin private Access access;

  @Override
  protected int run(Terminal terminal) throws IOException {
    Anchoring result = access.provider().anchor();
    if (terminal.wantsJson()) {
      Results.json(terminal, result);
      return Exit.DONE;
    }
    AnchorSummary anchor = result.anchor();
    terminal.line(
        "%s %s entries in block %s of chain %s, for %s gas."
            .formatted(
                result.sent() ? "Anchored" : "Nothing is new. The last anchor put",
                anchor.size(),
                Wording.orDash(anchor.block()),
                anchor.target().chainId(),
                Wording.orDash(anchor.gasUsed())));
    terminal.line("Transaction " + anchor.transaction());
    return Exit.DONE;
  }
}
