package org.attestream.merkle;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.attestream.merkle.Nodes.Node;

/**
 * A C2SP tlog-tiles hash tile: up to 256 neighbouring hashes of the tree's level {@code 8 * level}.
 */
public record Tile(int level, long index, int width) {
  public static final int FULL_WIDTH = 256;
  private static final int HEIGHT = 8;
  private static final Pattern PATH =
      Pattern.compile(
          "(0|[1-9][0-9]?)/((?!x000)(?:x[0-9]{3}/){0,5}[0-9]{3})(?:\\.p/([1-9][0-9]{0,2}))?");

  /** Reads what follows {@code tile/} in a URL. Empty unless it is a tile's one right spelling. */
  public static Optional<Tile> parse(String path) {
    Matcher parts = PATH.matcher(path);
    if (!parts.matches()) {
      return Optional.empty();
    }
    String partial = parts.group(3);
    int width = partial == null ? FULL_WIDTH : Integer.parseInt(partial);
    if (partial != null && width >= FULL_WIDTH) {
      return Optional.empty();
    }
    long index = Long.parseLong(parts.group(2).replaceAll("[x/]", ""));
    return Optional.of(new Tile(Integer.parseInt(parts.group(1)), index, width));
  }

  /** Whether a tree of this size has all of the tile's hashes. */
  public boolean within(long size) {
    long hashes = level * HEIGHT < Long.SIZE ? size >> (level * HEIGHT) : 0;
    return index <= Math.floorDiv(hashes - width, FULL_WIDTH);
  }

  public List<Node> nodes() {
    return IntStream.range(0, width)
        .mapToObj(i -> new Node(level * HEIGHT, index * FULL_WIDTH + i))
        .toList();
  }

  /** The size of the tree that ends with this tile. */
  public long treeSize() {
    return (index * FULL_WIDTH + width) << (level * HEIGHT);
  }

  /** That tree's root, from the tile's hashes and the subtrees to their left. */
  public byte[] root(List<byte[]> hashes, Nodes nodes) {
    long before = index * FULL_WIDTH;
    Frontier frontier =
        new Frontier(before, nodes.read(Frontier.cover(0, before << (level * HEIGHT))));
    hashes.forEach(frontier::append);
    return frontier.root();
  }

  /** The tile of a tree of this size from which a node's hash follows. */
  public static Tile holding(Node node, long size) {
    int level = node.level() / HEIGHT;
    long index = (node.index() << (node.level() % HEIGHT)) / FULL_WIDTH;
    long rest = (size >> (level * HEIGHT)) - index * FULL_WIDTH;
    return new Tile(level, index, (int) Math.min(FULL_WIDTH, rest));
  }

  /** The hash of a node that this tile holds, given the tile's bytes. */
  public byte[] hash(Node node, byte[] bytes) {
    int count = 1 << (node.level() % HEIGHT);
    int first = (int) (node.index() * count % FULL_WIDTH);
    Frontier subtree = new Frontier();
    for (int i = first; i < first + count; i++) {
      subtree.append(
          Arrays.copyOfRange(bytes, i * Merkle.HASH_LENGTH, (i + 1) * Merkle.HASH_LENGTH));
    }
    return subtree.root();
  }

  /** What follows {@code tile/} in its URL. */
  public String path() {
    StringBuilder digits = new StringBuilder(String.format(Locale.ROOT, "%03d", index % 1000));
    for (long rest = index / 1000; rest > 0; rest /= 1000) {
      digits.insert(0, String.format(Locale.ROOT, "x%03d/", rest % 1000));
    }
    return level + "/" + digits + (width == FULL_WIDTH ? "" : ".p/" + width);
  }
}
