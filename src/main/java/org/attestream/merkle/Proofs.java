package org.attestream.merkle;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.attestream.merkle.Nodes.Node;

/** Makes and checks the inclusion and consistency proofs of RFC 6962, sections 2.1.1 and 2.1.2. */
public final class Proofs {
  private Proofs() {}

  /** The leaves from {@code from} up to {@code to}, under one hash of a proof. */
  private record Span(long from, long to) {}

  /** Requires {@code 0 <= index < size}. Reads O(log size) nodes, in one call. */
  public static List<byte[]> proveInclusion(long index, long size, Nodes nodes) {
    if (index < 0 || index >= size) {
      throw new IllegalArgumentException("no leaf " + index + " in a tree of size " + size);
    }
    return hashes(inclusionPath(index, size), nodes);
  }

  public static void checkInclusion(
      long index, long size, byte[] leafHash, List<byte[]> proof, byte[] root) throws BadProof {
    if (index < 0 || index >= size) {
      throw new BadProof("there is no leaf " + index + " in a tree of size " + size);
    }
    if (leafHash.length != Merkle.HASH_LENGTH) {
      throw new BadProof("expected a leaf hash of 32 bytes, found " + leafHash.length);
    }
    List<Span> path = inclusionPath(index, size);
    requireShape(path, proof);
    byte[] hash = leafHash;
    for (int i = 0; i < path.size(); i++) {
      hash =
          path.get(i).to <= index
              ? Merkle.nodeHash(proof.get(i), hash)
              : Merkle.nodeHash(hash, proof.get(i));
    }
    BadProof.requireRoot(root, hash);
  }

  /**
   * The root that the tree had just before a leaf, from that leaf's checked inclusion proof: the
   * siblings on its left are the older tree's right edge.
   */
  public static byte[] rootBefore(long index, long size, List<byte[]> proof) {
    List<Span> path = inclusionPath(index, size);
    List<byte[]> edge = new ArrayList<>();
    for (int i = path.size() - 1; i >= 0; i--) {
      if (path.get(i).to <= index) {
        edge.add(proof.get(i));
      }
    }
    return new Frontier(index, edge).root();
  }

  /** Requires {@code 0 < oldSize <= size}. */
  public static List<byte[]> proveConsistency(long oldSize, long size, Nodes nodes) {
    if (oldSize < 1 || oldSize > size) {
      throw new IllegalArgumentException(
          "a tree of size " + size + " cannot extend size " + oldSize);
    }
    return hashes(consistencyPath(oldSize, size), nodes);
  }

  public static void checkConsistency(
      long oldSize, long size, byte[] oldRoot, byte[] root, List<byte[]> proof) throws BadProof {
    if (oldSize < 1 || oldSize > size) {
      throw new BadProof("a tree of size " + size + " cannot be proven to extend size " + oldSize);
    }
    List<Span> path = consistencyPath(oldSize, size);
    requireShape(path, proof);
    // Both roots grow from the subtree that ends the old tree. The proof leaves that one out when
    // it is the whole old tree.
    boolean seeded = !path.isEmpty() && path.get(0).to == oldSize;
    byte[] oldHash = seeded ? proof.get(0) : oldRoot;
    byte[] hash = oldHash;
    for (int i = seeded ? 1 : 0; i < path.size(); i++) {
      if (path.get(i).to <= oldSize) {
        oldHash = Merkle.nodeHash(proof.get(i), oldHash);
        hash = Merkle.nodeHash(proof.get(i), hash);
      } else {
        hash = Merkle.nodeHash(hash, proof.get(i));
      }
    }
    BadProof.requireRoot(oldRoot, oldHash);
    BadProof.requireRoot(root, hash);
  }

  /** The siblings of the leaf's ancestors, from the leaf up. */
  private static List<Span> inclusionPath(long index, long size) {
    List<Span> path = new ArrayList<>();
    descend(index, size, path, span -> span.to - span.from == 1);
    Collections.reverse(path);
    return path;
  }

  private static List<Span> consistencyPath(long oldSize, long size) {
    List<Span> path = new ArrayList<>();
    Span last = descend(oldSize - 1, size, path, span -> span.to == oldSize);
    if (last.from > 0) {
      path.add(last);
    }
    Collections.reverse(path);
    return path;
  }

  /** Walks from the root towards a leaf until {@code stop}, collecting the siblings passed. */
  private static Span descend(long leaf, long size, List<Span> siblings, Predicate<Span> stop) {
    Span span = new Span(0, size);
    while (!stop.test(span)) {
      long split = span.from + Long.highestOneBit(span.to - span.from - 1);
      Span left = new Span(span.from, split);
      Span right = new Span(split, span.to);
      siblings.add(leaf < split ? right : left);
      span = leaf < split ? left : right;
    }
    return span;
  }

  private static List<byte[]> hashes(List<Span> path, Nodes nodes) {
    List<Node> wanted = new ArrayList<>();
    path.forEach(span -> wanted.addAll(Frontier.cover(span.from, span.to)));
    List<byte[]> stored = nodes.read(wanted);
    List<byte[]> proof = new ArrayList<>(path.size());
    int next = 0;
    for (Span span : path) {
      int count = Long.bitCount(span.to - span.from);
      proof.add(Frontier.join(stored.subList(next, next + count)));
      next += count;
    }
    return proof;
  }

  private static void requireShape(List<Span> path, List<byte[]> proof) throws BadProof {
    if (proof.size() != path.size()) {
      throw new BadProof("expected a proof of " + path.size() + " hashes, found " + proof.size());
    }
    for (byte[] hash : proof) {
      if (hash.length != Merkle.HASH_LENGTH) {
        throw new BadProof("expected hashes of 32 bytes, found one of " + hash.length);
      }
    }
  }
}
