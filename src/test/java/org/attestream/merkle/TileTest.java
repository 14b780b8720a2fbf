package org.attestream.merkle;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TileTest {
  @Test
  void pathsAreThoseOfTheSpecification() {
    Map.of(
            "0/000", new Tile(0, 0, 256),
            "1/999.p/255", new Tile(1, 999, 255),
            "0/x001/000.p/1", new Tile(0, 1000, 1),
            "2/x001/x234/067", new Tile(2, 1234067, 256))
        .forEach(
            (path, tile) -> {
              assertThat(tile.path()).isEqualTo(path);
              assertThat(Tile.parse(path)).contains(tile);
            });
  }

  @Test
  void threeLevelsOfTilesGiveEveryNodeAndRoot() {
    int size = 70_000;
    MemoryTree tree = new MemoryTree();
    for (int i = 0; i < size; i++) {
      tree.append(Merkle.leafHash(Integer.toString(i).getBytes(UTF_8)));
    }
    Random random = new Random(1);
    for (int level = 0; size >> level > 0; level++) {
      int count = size >> level;
      for (int index : List.of(0, random.nextInt(count), count - 1)) {
        Nodes.Node node = new Nodes.Node(level, index);
        Tile tile = Tile.holding(node, size);
        List<byte[]> hashes = tree.read(tile.nodes());
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        hashes.forEach(bytes::writeBytes);
        assertThat(tile.hash(node, bytes.toByteArray())).isEqualTo(tree.read(List.of(node)).get(0));
        assertThat(tile.root(hashes, tree)).isEqualTo(tree.root(tile.treeSize()));
        assertThat(tile.within(tile.treeSize())).isTrue();
        assertThat(tile.within(tile.treeSize() - 1)).isFalse();
      }
    }
  }
}
