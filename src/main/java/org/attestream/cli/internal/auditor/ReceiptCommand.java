package org.attestream.cli.internal.auditor;

import java.io.IOException;
import org.attestream.cli.internal.shared.Access;
import org.attestream.cli.internal.shared.Wording;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "receipt",
    description = "Print a record's receipt, with its anchor once it has one.",
    footer = "%nExample:%n  attestream receipt 12 --key alice.key > 12.anchored.json")
public final class ReceiptCommand extends Subcommand {
  @Mixin private Access access;

  @Parameters(paramLabel = "ID", description = "The record.")
  private RecordId id;

  @Override
  protected int run(Terminal terminal) throws IOException {
    Receipt receipt = access.reader().receipt(id);
    terminal.json(receipt);
    if (!terminal.wantsJson()) {
      terminal.note(
          Wording.record(receipt) + (receipt.anchor() == null ? " Not anchored yet." : ""));
    }
    return Exit.DONE;
  }
}
