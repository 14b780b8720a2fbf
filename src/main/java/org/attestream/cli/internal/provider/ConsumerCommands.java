package org.attestream.cli.internal.provider;

import java.io.IOException;
import java.nio.file.Path;
import org.attestream.cli.internal.shared.Access;
import org.attestream.cli.internal.shared.Results;
import org.attestream.cli.internal.shared.Wording;
import org.attestream.client.ProviderClient;
import org.attestream.internal.io.SmallFile;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.Fields;
import org.attestream.record.Json;
import org.attestream.record.Malformed;
import org.attestream.record.Move;
import org.attestream.record.Receipt;
import org.attestream.rules.Succession;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "consumer",
    description = "Move a consumer to a new key.",
    subcommands = ConsumerCommands.MoveKey.class)
public final class ConsumerCommands {
  @Command(
      name = "move",
      description = "Give a consumer's streams, debts and records to its new key, for good.",
      footer =
          "%nThe old key can do nothing afterwards. Anyone can make a request that the old key has"
              + " not signed, so confirm the new address of such a one with the consumer, by a way"
              + " that you trust.")
  static final class MoveKey extends Subcommand {
    @Mixin private Access access;

    @Parameters(paramLabel = "FILE", description = "The request that the consumer signed.")
    private Path file;

    @Option(
        names = "--dry-run",
        description = "Check the signatures and show the request. Record nothing.")
    private boolean dryRun;

    @Override
    protected int run(Terminal terminal) throws IOException {
      Move move = read(file);
      ProviderClient provider = access.provider();
      provider.checkSignatures(move);
      terminal.line("Old address: " + move.statement().former());
      terminal.line("New address: " + move.statement().successor());
      terminal.line(
          move.cosigned()
              ? "Both keys signed."
              : "The old key did not sign, so only you vouch that both keys are one consumer's.");
      if (dryRun) {
        terminal.line(
            "Nothing was recorded. The request holds until "
                + Wording.time(move.statement().validity().expires())
                + ".");
        if (terminal.wantsJson()) {
          terminal.json(move.toRequest());
        }
        return Exit.DONE;
      }
      Receipt receipt = provider.move(move);
      Results.appended(terminal, receipt);
      Succession recorded = Succession.of(receipt.id(), (Move) receipt.entry().body());
      if (!recorded.cosigned()) {
        terminal.line(recorded.caveat());
      }
      return Exit.DONE;
    }

    private static Move read(Path file) throws IOException {
      byte[] bytes = SmallFile.bytes(file);
      try {
        return Fields.read(Json.parse(bytes), "request", Move::read);
      } catch (Malformed e) {
        throw new Malformed(
            "%s is not a request to move to a new key: %s; ask the consumer for the file as it was written"
                .formatted(file, e.getMessage()));
      }
    }
  }
}
