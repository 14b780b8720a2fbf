package org.attestream.merkle;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The tree against the recursive definitions of RFC 6962, section 2.1. */
class TreeTest {
  private static final int SIZE = 100;
  private final List<byte[]> data =
      IntStream.range(0, SIZE).mapToObj(i -> ("leaf " + i).getBytes(UTF_8)).toList();
  private final Map<List<Integer>, byte[]> known = new HashMap<>();
  private final MemoryTree tree = new MemoryTree();

  TreeTest() {
    data.forEach(leaf -> tree.append(Merkle.leafHash(leaf)));
  }

  @Test
  void everyRootMatchesTheRfc() {
    Frontier frontier = new Frontier();
    assertThat(frontier.root()).isEqualTo(sha256());
    for (int size = 1; size <= SIZE; size++) {
      frontier = new Frontier(frontier.size(), frontier.subtrees());
      frontier.append(Merkle.leafHash(data.get(size - 1)));
      assertThat(frontier.root()).isEqualTo(mth(0, size)).isEqualTo(tree.root(size));
      assertThat(tree.read(frontier.positions())).containsExactlyElementsOf(frontier.subtrees());
    }
  }

  @Test
  void everyInclusionProofMatchesTheRfcAndProvesOnlyItsLeaf() throws BadProof {
    for (int size = 1; size <= SIZE; size++) {
      for (int index = 0; index < size; index++) {
        int n = size;
        int m = index;
        List<byte[]> proof = Proofs.proveInclusion(m, n, tree);
        assertThat(proof.toArray()).as("leaf %d of %d", m, n).isEqualTo(path(m, 0, n).toArray());
        byte[] leaf = mth(m, m + 1);
        byte[] root = mth(0, n);
        Proofs.checkInclusion(m, n, leaf, proof, root);
        assertThat(Proofs.rootBefore(m, n, proof)).isEqualTo(tree.root(m));
        assertThrows(BadProof.class, () -> Proofs.checkInclusion(m + 1, n, leaf, proof, root));
        assertThrows(BadProof.class, () -> Proofs.checkInclusion(m, n, flip(leaf), proof, root));
        assertThrows(
            BadProof.class, () -> Proofs.checkInclusion(m, n, leaf, damage(proof, m + n), root));
      }
    }
  }

  @Test
  void everyConsistencyProofMatchesTheRfcAndProvesOnlyItsRoots() throws BadProof {
    for (int size = 1; size <= SIZE; size++) {
      for (int oldSize = 1; oldSize <= size; oldSize++) {
        int n = size;
        int m = oldSize;
        List<byte[]> proof = Proofs.proveConsistency(m, n, tree);
        assertThat(proof.toArray())
            .as("%d to %d", m, n)
            .isEqualTo(subproof(m, 0, n, true).toArray());
        byte[] old = mth(0, m);
        byte[] root = mth(0, n);
        Proofs.checkConsistency(m, n, old, root, proof);
        assertThrows(BadProof.class, () -> Proofs.checkConsistency(m, n, flip(old), root, proof));
        assertThrows(BadProof.class, () -> Proofs.checkConsistency(m, n, old, flip(root), proof));
        assertThrows(
            BadProof.class, () -> Proofs.checkConsistency(m, n, old, root, damage(proof, m + n)));
      }
    }
  }

  @Test
  void aProofInAHugeTreeReadsLogarithmicallyManyNodes() {
    List<Integer> reads = new ArrayList<>();
    Proofs.proveInclusion(
        12345,
        (1L << 50) - 1,
        nodes -> {
          reads.add(nodes.size());
          return Collections.nCopies(nodes.size(), new byte[32]);
        });
    assertThat(reads).hasSize(1).allMatch(count -> count <= 100);
  }

  private byte[] mth(int from, int to) {
    byte[] hash = known.get(List.of(from, to));
    if (hash == null) {
      int k = from + split(to - from);
      hash =
          to - from == 1
              ? sha256(new byte[] {0}, data.get(from))
              : sha256(new byte[] {1}, mth(from, k), mth(k, to));
      known.put(List.of(from, to), hash);
    }
    return hash;
  }

  private List<byte[]> path(int m, int from, int to) {
    if (to - from == 1) {
      return List.of();
    }
    int k = split(to - from);
    return m < k
        ? plus(path(m, from, from + k), mth(from + k, to))
        : plus(path(m - k, from + k, to), mth(from, from + k));
  }

  private List<byte[]> subproof(int m, int from, int to, boolean whole) {
    if (m == to - from) {
      return whole ? List.of() : List.of(mth(from, to));
    }
    int k = split(to - from);
    return m <= k
        ? plus(subproof(m, from, from + k, whole), mth(from + k, to))
        : plus(subproof(m - k, from + k, to, false), mth(from, from + k));
  }

  private static int split(int n) {
    int k = 1;
    while (2 * k < n) {
      k *= 2;
    }
    return k;
  }

  private static byte[] sha256(byte[]... parts) {
    MessageDigest digest = Merkle.sha256();
    Stream.of(parts).forEach(digest::update);
    return digest.digest();
  }

  private static List<byte[]> plus(List<byte[]> list, byte[] last) {
    return Stream.concat(list.stream(), Stream.of(last)).toList();
  }

  private static byte[] flip(byte[] hash) {
    byte[] other = hash.clone();
    other[7] ^= 1;
    return other;
  }

  private static List<byte[]> damage(List<byte[]> proof, int where) {
    if (proof.isEmpty()) {
      return List.of(new byte[32]);
    }
    List<byte[]> other = new ArrayList<>(proof);
    other.set(where % proof.size(), flip(proof.get(where % proof.size())));
    return other;
  }
}
