package org.attestream.client;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.attestream.merkle.Merkle;
import org.attestream.merkle.Nodes;
import org.attestream.merkle.Proofs;
import org.attestream.merkle.Tile;

/** Gets consistency proofs from the server, unchecked. */
@FunctionalInterface
interface ProofSource {
  List<byte[]> consistency(long from, long to);

  /** Works a proof out from the public tiles, for a caller that has not signed in. */
  static ProofSource tiles(Transport transport) {
    return (from, to) -> {
      Map<Tile, byte[]> tiles = new HashMap<>();
      Function<Nodes.Node, byte[]> hash =
          node -> {
            Tile tile = Tile.holding(node, to);
            return tile.hash(node, tiles.computeIfAbsent(tile, key -> download(transport, key)));
          };
      return Proofs.proveConsistency(from, to, nodes -> nodes.stream().map(hash).toList());
    };
  }

  private static byte[] download(Transport transport, Tile tile) {
    byte[] bytes = transport.send(Call.get("/log/tile/" + tile.path())).parse(body -> body);
    Untrustworthy.unlessEqual(
        "the length of tile " + tile.path(), tile.width() * Merkle.HASH_LENGTH, bytes.length);
    return bytes;
  }
}
