package org.attestream.cli.internal.consumer;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import org.attestream.cli.internal.shared.Access;
import org.attestream.cli.internal.shared.Keys;
import org.attestream.cli.internal.shared.Wording;
import org.attestream.client.PartyClient;
import org.attestream.internal.io.DurableFile;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Failure;
import org.attestream.internal.terminal.Runner;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.Address;
import org.attestream.record.Move;
import org.attestream.record.SigningKey;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "handover",
    description = "Ask to go on under a new key: writes a signed request for the provider.",
    footer = {
      "%n--key is the NEW key. The provider has 7 days to run 'attestream consumer move FILE'. Your"
          + " streams, deliveries, derivatives and debts then belong to the new key, and the old"
          + " one can do nothing more.",
      "%nExample:",
      "  attestream key handover 0x5aAe... --key new.key --old-key alice.key \\",
      "    --out handover.json"
    })
final class HandoverCommand extends Subcommand {
  @Mixin private Access access;

  @Parameters(paramLabel = "OLD_ADDRESS", description = "The address that you are leaving.")
  private Address former;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "Where to save the request. Never overwritten.")
  private Path file;

  @Option(
      names = "--old-key",
      paramLabel = "FILE",
      description = "The old key, if you still have it. It signs too.")
  private @Nullable String formerKey;

  @Option(
      names = "--old-password-file",
      paramLabel = "FILE",
      description = "The old keystore's password. Default: ATTESTREAM_PASSWORD, or a prompt.")
  private @Nullable Path formerPassword;

  @Override
  protected int run(Terminal terminal) throws IOException {
    SigningKey cosigner =
        formerKey == null ? null : Keys.read(formerKey, formerPassword, Runner.environment(spec));
    PartyClient party = access.party();
    if (party.address().equals(former)) {
      throw Failure.usage(
          "--key is the key of "
              + former
              + " itself; name the new key, which 'key new FILE' makes");
    }
    Move move = party.handover(former, cosigner);
    ObjectNode request = move.toRequest();
    if (!DurableFile.createOwnerOnly(file, (request.toPrettyString() + "\n").getBytes(UTF_8))) {
      throw Failure.usage(file + " exists already; delete it, or name another file");
    }
    if (terminal.wantsJson()) {
      terminal.json(request);
    }
    terminal.line(
        "Saved the handover from %s to %s in %s, signed by %s."
            .formatted(
                former,
                party.address(),
                file,
                move.cosigned() ? "both keys" : "the new key alone"));
    terminal.line(
        "Give it to the provider, who must run 'attestream consumer move FILE' by %s."
            .formatted(Wording.time(move.statement().validity().expires())));
    return Exit.DONE;
  }
}
