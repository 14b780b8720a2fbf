package org.attestream.fingerprint.internal.mark.image;

import java.io.IOException;
import org.attestream.fingerprint.archive.Member;
import org.attestream.fingerprint.image.file.ImageFile;
import org.jspecify.annotations.Nullable;

/** A leaked picture's brightness. Warps lead from a master's grid to this picture's. */
final class LeakImage {
  /** More than the grid holds, since the master may fill only a part of the leak. */
  private static final int FINE_PIXELS = 1500 * 1000;

  /** A leak's outermost pixels are mixed with whatever lay beyond them. */
  private static final double EDGE = 1.5;

  final Plane luma;
  private final Plane fine;
  private @Nullable Keypoints keypoints;

  LeakImage(Member leak) throws IOException {
    try (ImageFile file = ImageFile.leak(leak)) {
      Raster raster = new Raster(file.pixels());
      luma = raster.shrink(raster.grid(), Raster.Channel.LUMA);
      fine =
          raster.grid().equals(raster.size())
              ? luma
              : raster.shrink(raster.size().within(FINE_PIXELS), Raster.Channel.LUMA);
    }
  }

  Keypoints keypoints() {
    if (keypoints == null) {
      keypoints = Keypoints.fine(luma);
    }
    return keypoints;
  }

  /** The picture as it lies on a master's grid. */
  Plane on(Extent grid, Warp warp) {
    if (isUnmoved(grid, warp)) {
      return luma;
    }
    Warp toFine = warp.then(Warp.stretch(luma.size(), fine.size()));
    double scale = toFine.scale(grid);
    return (scale > 1.3 ? fine.blur(0.35 * Math.min(scale, 30)) : fine).pull(toFine, grid);
  }

  /** How much each pixel of the master's grid is both visible and in this picture, from 0 to 1. */
  Plane overlap(ReferenceImage reference, Warp warp) {
    Plane opacity = reference.opacity;
    if (isUnmoved(opacity.size(), warp)) {
      return opacity;
    }
    return Plane.of(
        opacity.size(),
        (x, y) ->
            isInside(opacity, x, y) && isInside(luma, warp.x(x, y), warp.y(x, y))
                ? opacity.at(x, y)
                : 0);
  }

  private boolean isUnmoved(Extent grid, Warp warp) {
    return warp.equals(Warp.IDENTITY) && grid.equals(luma.size());
  }

  private static boolean isInside(Plane plane, double x, double y) {
    return x >= EDGE && y >= EDGE && x <= plane.width - 1 - EDGE && y <= plane.height - 1 - EDGE;
  }
}
