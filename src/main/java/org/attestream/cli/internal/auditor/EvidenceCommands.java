package org.attestream.cli.internal.auditor;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.attestream.audit.Check;
import org.attestream.audit.command.Exit;
import org.attestream.audit.command.Subcommand;
import org.attestream.audit.command.Terminal;
import org.attestream.evidence.EvidenceVerifier;
import org.attestream.evidence.Layout;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.internal.terminal.TrustFile;
import org.attestream.internal.terminal.WebAddress;
import org.attestream.local.Folders;
import org.attestream.record.Json;
import org.attestream.record.Trust;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "evidence",
    description = "Rerun the finding in an evidence bundle.",
    subcommands = EvidenceCommands.Verify.class)
public final class EvidenceCommands {
  @Command(
      name = "verify",
      description = "Check a bundle's receipts, licence, files, key and score, with no server.",
      footer = {
        "%nExit 0: the finding holds. 1: it does not. 2: could not check.",
        "%nExample:%n  attestream evidence verify case-17 --trust trust.json"
      })
  static final class Verify extends Subcommand {
    @Parameters(
        paramLabel = "BUNDLE",
        description = "The folder that 'trace --evidence' wrote, or the bundle's ZIP file.")
    private Path bundle;

    @Mixin private TrustFile trust;

    @Option(
        names = "--rpc",
        paramLabel = "URL",
        description = "Your own endpoint, to check the receipts' anchors (ATTESTREAM_RPC).")
    private @Nullable String rpc;

    @Option(
        names = "--bound",
        paramLabel = "CHANCE",
        description =
            "The highest chance of a false accusation that you accept. Default: ${DEFAULT-VALUE}.")
    private double bound = Fingerprint.DEFAULT_BOUND;

    @Override
    protected int run(Terminal terminal) throws IOException {
      Trust trusted = trust.read();
      EvidenceVerifier.Result result =
          verify(trusted, rpc == null ? null : WebAddress.parse(rpc, "--rpc"));
      if (terminal.wantsJson()) {
        ObjectNode json =
            Json.object()
                .put("verdict", result.verdict().toString())
                .put("reason", result.reason());
        ArrayNode accused = json.putArray("accused");
        result.accused().forEach(consumer -> accused.add(consumer.toString()));
        terminal.json(json.set("checks", Check.toJson(result.checks())));
      } else {
        terminal.checks(result.checks(), result.verdict().toString(), result.reason());
      }
      return Exit.of(result.verdict());
    }

    private EvidenceVerifier.Result verify(Trust trusted, @Nullable URI endpoint)
        throws IOException {
      if (!Files.isRegularFile(bundle)) {
        return EvidenceVerifier.verify(bundle, trusted, endpoint, bound);
      }
      Optional<EvidenceVerifier.Result> tooNew =
          Layout.claim(bundle).flatMap(EvidenceVerifier::ofLaterVersion);
      if (tooNew.isPresent()) {
        return tooNew.get();
      }
      Path folder = Files.createTempDirectory("attestream-evidence-");
      try {
        Layout.unpack(bundle, folder);
        return EvidenceVerifier.verify(folder, trusted, endpoint, bound);
      } finally {
        Folders.delete(folder);
      }
    }
  }
}
