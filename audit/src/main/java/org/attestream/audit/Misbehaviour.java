package org.attestream.audit;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.attestream.merkle.BadProof;
import org.attestream.merkle.Frontier;
import org.attestream.merkle.Nodes;
import org.attestream.merkle.Proofs;
import org.attestream.record.Checkpoint;
import org.attestream.record.Fields;
import org.attestream.record.Hash;
import org.attestream.record.InclusionProof;
import org.attestream.record.Json;
import org.attestream.record.Malformed;
import org.attestream.record.Receipt;
import org.attestream.record.TreeHead;
import org.attestream.record.Trust;
import org.attestream.record.UnknownReceipt;

/**
 * Proof that a log signed two histories. The receipt fixes the root of the log's first entries, and
 * the consistency proof shows that another signed checkpoint starts with different ones.
 *
 * @param prefix the root that the checkpoint's tree has at the disputed size
 * @param consistency the RFC 6962 proof from {@code prefix} to the checkpoint
 */
public record Misbehaviour(
    Receipt receipt, Checkpoint checkpoint, TreeHead prefix, List<Hash> consistency) {
  private static final String KIND = "two-histories";
  private static final int VERSION = 1;

  public Misbehaviour {
    consistency = List.copyOf(consistency);
  }

  /** A proof, if a valid receipt disagrees with the tree under a checkpoint. */
  public static Optional<Misbehaviour> find(Receipt receipt, Checkpoint checkpoint, Nodes tree) {
    long size = checkpoint.head().size();
    for (TreeHead claimed : heads(receipt)) {
      if (claimed.size() <= size) {
        TreeHead actual = head(Frontier.load(claimed.size(), tree));
        if (!actual.equals(claimed)) {
          List<Hash> proof =
              Proofs.proveConsistency(claimed.size(), size, tree).stream().map(Hash::new).toList();
          return Optional.of(new Misbehaviour(receipt, checkpoint, actual, proof));
        }
      }
    }
    return Optional.empty();
  }

  /**
   * The heads that a valid receipt commits to, smallest first. The hashes to the left of its path
   * are the complete subtrees of the log as it was before its entry.
   */
  private static List<TreeHead> heads(Receipt receipt) {
    InclusionProof proof = receipt.proof();
    Deque<byte[]> left = new ArrayDeque<>();
    Iterator<Hash> path = proof.path().iterator();
    for (long i = proof.index(), n = proof.checkpoint().head().size() - 1;
        n > 0;
        i >>= 1, n >>= 1) {
      if ((i & 1) == 1) {
        left.addFirst(path.next().bytes());
      } else if (i < n) {
        path.next();
      }
    }
    List<TreeHead> heads = new ArrayList<>();
    List<byte[]> subtrees = new ArrayList<>();
    long size = 0;
    for (byte[] subtree : left) {
      subtrees.add(subtree);
      size += Long.highestOneBit(proof.index() - size);
      heads.add(head(new Frontier(size, subtrees)));
    }
    Frontier withEntry = new Frontier(size, subtrees);
    withEntry.append(receipt.entry().leafHash().bytes());
    heads.add(head(withEntry));
    heads.add(proof.checkpoint().head());
    return heads;
  }

  private static TreeHead head(Frontier tree) {
    return new TreeHead(tree.size(), new Hash(tree.root()));
  }

  /** What the receipt, which must be valid, says of the log at the disputed size. */
  public Optional<TreeHead> receiptsHead() {
    return heads(receipt).stream().filter(head -> head.size() == prefix.size()).findFirst();
  }

  /** Whether the file says that it is such a proof, rather than a receipt. */
  public static boolean claimedBy(byte[] saved) {
    try {
      return Json.parse(saved).has("misbehaviour");
    } catch (Malformed e) {
      return false;
    }
  }

  public static Misbehaviour parse(byte[] saved) {
    return Fields.read(
        Json.parse(saved),
        "the proof",
        fields -> {
          if (!fields.text("misbehaviour").equals(KIND) || fields.integer("version") != VERSION) {
            throw new Malformed(
                "this program reads proofs of "
                    + KIND
                    + ", version "
                    + VERSION
                    + "; get a newer release");
          }
          return new Misbehaviour(
              Receipt.fromJson(fields.node("receipt")),
              fields.text("checkpoint", Checkpoint::parse),
              new TreeHead(fields.integer("size"), fields.hash("root")),
              fields.list("consistency", hash -> Hash.parse(hash.asText())));
        });
  }

  public ObjectNode toJson() {
    ObjectNode json = Json.object().put("misbehaviour", KIND).put("version", VERSION);
    json.set("receipt", receipt.toJson());
    json.put("checkpoint", checkpoint.toString())
        .put("size", prefix.size())
        .put("root", prefix.root().toString());
    ArrayNode hashes = json.putArray("consistency");
    consistency.forEach(hash -> hashes.add(hash.toString()));
    return json;
  }

  /**
   * Checks a proof as it was saved. If the provider signed its receipt in a kind or version that
   * this program does not know, the one check is {@link Check#VERSION}, which is unknown.
   */
  public static List<Check> checkSaved(byte[] saved, Trust trust) {
    Optional<UnknownReceipt> unknown = UnknownReceipt.fromJson(Json.parse(saved).path("receipt"));
    if (unknown.isEmpty()) {
      return parse(saved).check(trust);
    }
    Verification signed = new ReceiptVerifier(trust).verifyEnvelope(unknown.get(), null, null);
    return List.of(
        signed.verdict() == Verdict.WRONG
            ? invalid(signed)
            : Check.unknown(Check.VERSION, signed.reason()));
  }

  private static Check invalid(Verification receipt) {
    return Check.failed("receipt", "the proof's receipt does not verify: " + receipt.reason());
  }

  /** The misbehaviour is confirmed if all of these pass. */
  public List<Check> check(Trust trust) {
    Verification signed = new ReceiptVerifier(trust).verify(receipt);
    if (signed.verdict() != Verdict.VERIFIED) {
      return List.of(invalid(signed));
    }
    return List.of(
        Check.passed("receipt", "the provider signed this receipt for record " + receipt.id()),
        checkpoint.signedBy(trust.logKey())
            ? Check.passed("checkpoint-signature", "the log key also signed " + checkpoint.head())
            : Check.failed(
                "checkpoint-signature",
                "the other checkpoint is not signed by log key " + trust.logKey()),
        consistent(),
        receiptsHead()
            .filter(head -> !head.equals(prefix))
            .map(
                head ->
                    Check.passed("conflict", "the receipt says that the log starts with " + head))
            .orElseGet(
                () -> Check.failed("conflict", "the receipt does not contradict " + prefix)));
  }

  private Check consistent() {
    TreeHead head = checkpoint.head();
    try {
      Proofs.checkConsistency(
          prefix.size(),
          head.size(),
          prefix.root().bytes(),
          head.root().bytes(),
          consistency.stream().map(Hash::bytes).toList());
      return Check.passed("consistency", "that checkpoint's log starts with " + prefix);
    } catch (BadProof e) {
      return Check.failed(
          "consistency",
          "the other checkpoint is not shown to start with " + prefix + ": " + e.getMessage());
    }
  }
}
