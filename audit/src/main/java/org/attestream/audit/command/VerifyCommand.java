package org.attestream.audit.command;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.attestream.audit.ReceiptVerifier;
import org.attestream.audit.SmallFile;
import org.attestream.audit.Verification;
import org.attestream.record.Hash;
import org.attestream.record.Malformed;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Verifies one saved receipt. It never talks to the provider's server. */
@Command(
    name = "verify",
    description = "Check a receipt: signatures, inclusion, checkpoint and anchor.",
    footer = {
      "%nExit 0: verified. 1: proven wrong. 2: could not check.",
      "%nExample:",
      "  attestream verify 12.receipt.json --trust trust.json --file 12-day.csv"
    })
public final class VerifyCommand extends Subcommand {
  @Parameters(paramLabel = "RECEIPT", description = "The receipt's JSON file.")
  private Path receipt;

  @Option(
      names = "--trust",
      paramLabel = "FILE",
      description = "The provider's trust file (ATTESTREAM_TRUST). Required.")
  private @Nullable Path trust;

  @Option(
      names = "--rpc",
      paramLabel = "URL",
      description =
          "Your own endpoint for the anchor's chain (ATTESTREAM_RPC). Without it the anchor is not"
              + " checked.")
  private @Nullable String rpc;

  @Option(
      names = "--file",
      paramLabel = "PAYLOAD",
      description = "Also check that the record is about this file.")
  private @Nullable Path payload;

  @Override
  protected int run(Terminal terminal) throws IOException {
    if (trust == null) {
      throw Failure.usage("name the provider's trust file with --trust FILE");
    }
    ReceiptVerifier verifier = new ReceiptVerifier(SmallFile.trust(trust));
    byte[] saved = SmallFile.bytes(receipt);
    URI endpoint = rpc == null ? null : WebAddress.parse(rpc, "--rpc");
    Hash hash = payload == null ? null : SmallFile.sha256(payload);
    Verification result;
    try {
      result = verifier.verify(saved, hash, endpoint);
    } catch (Malformed e) {
      throw Failure.usage(receipt + " is not a receipt: " + e.getMessage());
    }
    if (terminal.wantsJson()) {
      terminal.json(result.toJson());
    } else {
      print(result, terminal);
    }
    return switch (result.verdict()) {
      case VERIFIED -> Exit.DONE;
      case WRONG -> Exit.REFUSED;
      case COULD_NOT_CHECK -> Exit.UNDECIDED;
    };
  }

  private static void print(Verification result, Terminal terminal) {
    terminal.table(
        result.checks().stream()
            .map(check -> List.of(check.outcome().toString(), check.name(), check.detail()))
            .toList());
    terminal.line("");
    terminal.line(result.verdict().name().replace('_', ' ') + ": " + result.reason());
  }
}
