package org.attestream.record;

import java.util.List;
import java.util.stream.Stream;
import org.attestream.merkle.BadProof;
import org.attestream.merkle.Nodes;
import org.attestream.merkle.Proofs;

/** An entry's path to the root of one checkpoint, written as c2sp.org/tlog-proof@v1 text. */
public record InclusionProof(long index, List<Hash> path, Checkpoint checkpoint) {
  private static final String HEADER = "c2sp.org/tlog-proof@v1\nindex ";

  public InclusionProof {
    path = List.copyOf(path);
  }

  public static InclusionProof prove(long index, Checkpoint checkpoint, Nodes nodes) {
    List<byte[]> path = Proofs.proveInclusion(index, checkpoint.head().size(), nodes);
    return new InclusionProof(index, path.stream().map(Hash::new).toList(), checkpoint);
  }

  public static InclusionProof parse(String text) {
    int end = text.indexOf("\n\n");
    if (!text.startsWith(HEADER) || end < 0) {
      throw new Malformed("not a c2sp.org/tlog-proof@v1 proof with an index and a checkpoint");
    }
    String[] lines = text.substring(HEADER.length(), end).split("\n", -1);
    return new InclusionProof(
        Checkpoint.number(lines[0], "the proof's index"),
        Stream.of(lines).skip(1).map(line -> Base64Text.hash(line, "the proof's hash")).toList(),
        Checkpoint.parse(text.substring(end + 2)));
  }

  /** Checks that the leaf is under the checkpoint's root, which the caller must authenticate. */
  public void check(Hash leafHash) throws BadProof {
    TreeHead head = checkpoint.head();
    Proofs.checkInclusion(
        index,
        head.size(),
        leafHash.bytes(),
        path.stream().map(Hash::bytes).toList(),
        head.root().bytes());
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(HEADER).append(index).append('\n');
    path.forEach(hash -> text.append(Base64Text.format(hash.bytes())).append('\n'));
    return text.append('\n').append(checkpoint).toString();
  }
}
