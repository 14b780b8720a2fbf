package org.attestream.audit.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.attestream.audit.Check;
import org.attestream.audit.Misbehaviour;
import org.attestream.audit.ReceiptVerifier;
import org.attestream.audit.Verdict;
import org.attestream.audit.Verification;
import org.attestream.audit.state.FileTree;
import org.attestream.internal.io.DurableFile;
import org.attestream.internal.io.SmallFile;
import org.attestream.record.Checkpoint;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.Malformed;
import org.attestream.record.Receipt;
import org.attestream.record.TreeHead;
import org.attestream.record.Trust;
import org.attestream.record.UnknownReceipt;

/** Checks the receipts in a folder against an audited log. */
final class ReceiptAudit {
  private final Trust trust;
  private final Path folder;
  private final List<Path> files;
  private final List<Finding> findings = new ArrayList<>();
  private final List<Path> proofs = new ArrayList<>();
  private final Instant listed = Instant.now();
  private long confirmed;

  /**
   * Lists the files now: a receipt that arrives during the audit may be newer than the log it
   * reads.
   */
  ReceiptAudit(Trust trust, Path folder) throws IOException {
    this.trust = trust;
    this.folder = folder;
    if (!Files.isDirectory(folder)) {
      throw new Malformed(folder + " is not a folder; --receipts takes a folder of receipts");
    }
    try (Stream<Path> all = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      files = all.filter(Files::isRegularFile).sorted().toList();
    }
  }

  /** The tree must be the one under the checkpoint. */
  AuditReport.Receipts run(FileTree tree, Checkpoint checkpoint, boolean live, Path proofFolder)
      throws IOException {
    ReceiptVerifier verifier = new ReceiptVerifier(trust);
    long others = 0;
    for (Path file : files) {
      Receipt receipt;
      try {
        receipt = Receipt.parse(SmallFile.bytes(file));
      } catch (Malformed e) {
        Optional<UnknownReceipt> unknown =
            Files.size(file) > Json.MAX_BYTES
                ? Optional.empty()
                : UnknownReceipt.parse(SmallFile.bytes(file));
        if (unknown.isPresent()) {
          findings.add(compareUnknown(file, unknown.get(), verifier, tree));
        } else if (looksLikeReceipt(file)) {
          findings.add(
              Finding.unknown("receipt", file + " cannot be read as a receipt: " + e.getMessage()));
        } else {
          others++;
        }
        continue;
      }
      // Where it says it is anchored has no bearing on what the provider signed.
      Receipt signed = new Receipt(receipt.entry(), receipt.proof(), null);
      Verification verification = verifier.verify(signed);
      if (verification.verdict() != Verdict.VERIFIED) {
        findings.add(invalid(file, verification));
      } else {
        // A file that was fetched again meanwhile may hold a checkpoint newer than the audit's.
        boolean mustBeCovered =
            live && !Files.getLastModifiedTime(file).toInstant().isAfter(listed);
        compare(file, signed, tree, checkpoint, mustBeCovered, proofFolder);
      }
    }
    if (confirmed == 0 && findings.isEmpty()) {
      findings.add(Finding.unknown("receipt", folder + " holds no receipt"));
    }
    return new AuditReport.Receipts(confirmed, others, List.copyOf(proofs));
  }

  private static Finding invalid(Path file, Verification verification) {
    return Finding.unknown(
        "receipt",
        file
            + " is not a valid receipt of this log, so it proves nothing: "
            + verification.reason());
  }

  /**
   * Hashes show a second history whatever the entry says, but a proof needs a receipt that is
   * understood.
   */
  private static Finding compareUnknown(
      Path file, UnknownReceipt receipt, ReceiptVerifier verifier, FileTree tree) {
    Verification verification =
        verifier.verifyEnvelope(
            new UnknownReceipt(receipt.entry(), receipt.proof(), null), null, null);
    if (verification.verdict() == Verdict.WRONG) {
      return invalid(file, verification);
    }
    long index = receipt.entry().id().value();
    Hash leaf = receipt.entry().leafHash();
    TreeHead head = receipt.proof().checkpoint().head();
    String problem =
        "the log contradicts the signed receipt " + file + " (update this tool to get a proof)";
    if (index < tree.size() && !tree.leaf(index).equals(leaf)) {
      return Finding.wrong("receipt", index, problem, "leaf hash " + leaf, tree.leaf(index));
    }
    if (head.size() <= tree.size() && !tree.head(head.size()).equals(head)) {
      return Finding.wrong(
          "receipt",
          index,
          problem,
          "the receipt's " + head,
          "root " + tree.head(head.size()).root());
    }
    return Finding.unknown(Check.VERSION, file + ": " + receipt.entry().explanation());
  }

  private static boolean looksLikeReceipt(Path file) throws IOException {
    if (String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT).matches(".*receipt.*\\.json")) {
      return true;
    }
    String text = Files.size(file) > Json.MAX_BYTES ? "" : SmallFile.text(file);
    return text.contains("tlog-proof@")
        && text.contains("\"entry\"")
        && !text.contains("\"misbehaviour\"");
  }

  private void compare(
      Path file,
      Receipt receipt,
      FileTree tree,
      Checkpoint checkpoint,
      boolean mustBeCovered,
      Path proofFolder)
      throws IOException {
    long index = receipt.id().value();
    long size = receipt.proof().checkpoint().head().size();
    Optional<Misbehaviour> proof = Misbehaviour.find(receipt, checkpoint, tree);
    if (proof.isPresent()) {
      byte[] bytes = (proof.get().toJson().toPrettyString() + "\n").getBytes(UTF_8);
      Path saved =
          Files.createDirectories(proofFolder)
              .resolve(
                  index
                      + "-"
                      + HexFormat.of().formatHex(Hash.sha256(bytes).bytes(), 0, 6)
                      + ".misbehaviour.json");
      DurableFile.replace(saved, bytes);
      proofs.add(saved);
      findings.add(
          Finding.wrong(
              "receipt",
              index,
              "the log contradicts the signed receipt %s (proof in %s)".formatted(file, saved),
              "the receipt's " + proof.get().receiptsHead().orElseThrow(),
              "root " + proof.get().prefix().root()));
    } else if (size > tree.size() && mustBeCovered) {
      findings.add(
          Finding.wrong(
              "truncation",
              tree.size(),
              "the log is shorter than when it gave the signed receipt " + file,
              "at least " + size + " entries",
              tree.size()));
    } else if (index >= tree.size()) {
      findings.add(
          Finding.unknown(
              "receipt",
              "%s is for record %s, beyond the %s entries that were read; audit a newer export or the server"
                  .formatted(file, index, tree.size())));
    } else {
      confirmed++;
    }
  }

  List<Finding> findings() {
    return findings;
  }
}
