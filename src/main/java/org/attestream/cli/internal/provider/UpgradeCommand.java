package org.attestream.cli.internal.provider;

import java.io.IOException;
import org.attestream.cli.internal.shared.Access;
import org.attestream.cli.internal.shared.Results;
import org.attestream.client.ProviderClient;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.Receipt;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "upgrade",
    description = "Take the log to protocol version 2, for good.",
    footer =
        "%nVersion 2 adds withdrawals, credits, skips, moves, new marks, and terms with a licence,"
            + " a first dataset or an end. Update every server first, and have the log's auditors"
            + " update their tools. Running it again changes nothing.")
public final class UpgradeCommand extends Subcommand {
  @Mixin private Access access;

  @Override
  protected int run(Terminal terminal) throws IOException {
    ProviderClient provider = access.provider();
    boolean already = provider.version().upgrade() != null;
    Receipt receipt = provider.upgrade();
    if (already) {
      return Results.unchanged(terminal, receipt, "the log is at version 2 already");
    }
    Results.appended(terminal, receipt);
    terminal.line("The log is upgraded. Earlier records and receipts hold as they are.");
    terminal.line("These must update, if they know version 1 alone:");
    terminal.line("  auditors, whose old tools call the new entries wrong;");
    terminal.line("  servers on this database, which refuse to write until then;");
    terminal.line("  clients of streams whose terms have a licence, a first dataset or an end.");
    terminal.line("Other clients go on working.");
    return Exit.DONE;
  }
}
