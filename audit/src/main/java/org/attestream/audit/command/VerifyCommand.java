package org.attestream.audit.command;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import org.attestream.audit.Check;
import org.attestream.audit.Misbehaviour;
import org.attestream.audit.ReceiptVerifier;
import org.attestream.audit.SealCheck;
import org.attestream.audit.Verdict;
import org.attestream.audit.Verification;
import org.attestream.internal.io.FolderHash;
import org.attestream.internal.io.SmallFile;
import org.attestream.internal.terminal.TrustFile;
import org.attestream.internal.terminal.WebAddress;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.Malformed;
import org.attestream.record.Trust;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Verifies one saved receipt. It never talks to the provider's server. */
@Command(
    name = "verify",
    description = "Check a receipt: signatures, inclusion, checkpoint and anchor.",
    footer = {
      "%nExit 0: verified. 1: proven wrong. 2: could not check.",
      "%nRECEIPT may also be a proof of misbehaviour from 'audit'. Exit 0 then says that the proof"
          + " holds.",
      "%nExample:",
      "  attestream verify 12.receipt.json --trust trust.json --file 12-day.csv"
    })
public final class VerifyCommand extends Subcommand {
  @Parameters(paramLabel = "RECEIPT", description = "The receipt's JSON file.")
  private Path receipt;

  @Mixin private TrustFile trust;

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
      description = "Also check that the record is about this file or folder.")
  private @Nullable Path payload;

  @Option(
      names = "--sealed",
      paramLabel = "FILE",
      description =
          "Check a claim that a delivery's key does not open this sealed file to the signed hash."
              + " Exit 1 if it does not. For a delivered folder, name a folder that holds manifest,"
              + " sealed-manifest and some sealed files under files/.")
  private @Nullable Path sealedFile;

  @Mixin private ToleranceOption tolerance;

  @Override
  protected int run(Terminal terminal) throws IOException {
    Trust trusted = trust.read();
    byte[] saved = SmallFile.bytes(receipt);
    if (Misbehaviour.claimedBy(saved)) {
      return confirm(saved, trusted, terminal);
    }
    URI endpoint = rpc == null ? null : WebAddress.parse(rpc, "--rpc");
    Hash hash = payload == null ? null : FolderHash.ofFileOrFolder(payload);
    ReceiptVerifier verifier =
        new ReceiptVerifier(trusted).checkingTimes(Clock.systemUTC(), tolerance.get());
    Verification result;
    try {
      result = verifier.verify(saved, hash, endpoint);
    } catch (Malformed e) {
      throw Failure.usage(receipt + " is not a receipt: " + e.getMessage());
    }
    if (sealedFile != null) {
      result = SealCheck.add(result, sealedFile);
    }
    if (terminal.wantsJson()) {
      ObjectNode json = result.toJson();
      terminal.json(
          sealedFile == null ? json : json.put("claimConfirmed", SealCheck.confirmsClaim(result)));
    } else {
      terminal.checks(result.checks(), result.verdict().toString(), result.reason());
    }
    return Exit.of(result.verdict());
  }

  private int confirm(byte[] saved, Trust trusted, Terminal terminal) {
    if (payload != null || sealedFile != null) {
      throw Failure.usage(
          receipt + " is a proof of misbehaviour; --file and --sealed need a receipt");
    }
    List<Check> checks = Misbehaviour.checkSaved(saved, trusted);
    Verification result = new Verification(null, checks);
    String verdict =
        result.verdict() == Verdict.VERIFIED ? "confirmed" : result.verdict().toString();
    String reason =
        switch (result.verdict()) {
          case VERIFIED ->
              "the provider of "
                  + trusted.origin()
                  + " misbehaved: it signed two histories of its log";
          case WRONG -> "this proves no misbehaviour: " + result.reason();
          case COULD_NOT_CHECK -> result.reason();
        };
    if (terminal.wantsJson()) {
      terminal.json(
          Json.object()
              .put("verdict", verdict)
              .put("reason", reason)
              .set("checks", Check.toJson(checks)));
    } else {
      terminal.checks(checks, verdict, reason);
    }
    return Exit.of(result.verdict());
  }
}
