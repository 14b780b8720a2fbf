package org.attestream.cli.internal.provider;

import java.io.IOException;
import org.attestream.cli.internal.shared.Access;
import org.attestream.cli.internal.shared.Results;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.RecordId;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "credit",
    description = "Cancel one charge. Statements then show both lines.",
    footer = {
      "%nA charge is credited once, and a credit cannot be undone.",
      "%nExample:%n  attestream credit 12 --reason \"delivered late\""
    })
public final class CreditCommand extends Subcommand {
  @Mixin private Access access;
  @Mixin private ReasonOption reason;

  @Parameters(
      paramLabel = "ID",
      description = "The delivery or the sale: the RECORD of its line in the statement.")
  private RecordId charge;

  @Override
  protected int run(Terminal terminal) throws IOException {
    return Results.appended(terminal, access.provider().credit(charge, reason.text()));
  }
}
