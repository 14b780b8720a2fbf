package org.attestream.fingerprint.internal.mark.image;

import java.util.List;
import java.util.stream.IntStream;

/** A square miniature, which finds a master that a leak shows whole. */
final class Thumbnail {
  /** A similarity above this means the same size and nearly the same values. */
  static final double SAME = 1;

  private static final Extent SIZE = new Extent(20, 20);

  private final Extent grid;
  private final Plane values;

  /** Of unit length, unless there is next to none. */
  private final Plane detail;

  /** The thumbnail of a leak, turned by quarters or mirrored. */
  record Pose(Thumbnail thumbnail, Warp turn) {
    Warp warp(Extent master) {
      return Warp.stretch(master, SIZE).then(turn).then(Warp.stretch(SIZE, thumbnail.grid));
    }
  }

  Thumbnail(Plane luma) {
    this(luma.size(), luma.resize(SIZE));
  }

  private Thumbnail(Extent grid, Plane values) {
    this.grid = grid;
    this.values = values;
    Plane rough = values.minus(values.blur(2));
    double length = Math.sqrt(rough.dot(rough) + 1);
    detail = rough.map(value -> value / length);
  }

  List<Pose> poses() {
    return IntStream.range(0, 8)
        .mapToObj(n -> Warp.turn(SIZE, SIZE, n * Math.PI / 2, 1, n >= 4))
        .map(turn -> new Pose(new Thumbnail(grid, values.pull(turn, SIZE)), turn))
        .toList();
  }

  /** The correlation of the detail, or up to 2 for near equals, which may have no detail. */
  double similarity(Thumbnail other) {
    double distance = grid.equals(other.grid) ? values.distance(other.values) : 1;
    return distance < 1 ? SAME + 1 - distance : detail.dot(other.detail);
  }
}
