package org.attestream.fingerprint.internal.mark.image;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A master on its grid, with what aligning needs of it. Thread-safe. */
final class ReferenceImage {
  final Band band;
  final Plane luma;

  /** From 0 where the picture is hidden to 1 where it is opaque. */
  final Plane opacity;

  /** The other channels, which a leak's brightness may mix in. */
  final List<Plane> others = new ArrayList<>();

  private final Map<Double, Plane> bandPasses = new HashMap<>();
  private @Nullable Keypoints keypoints;

  ReferenceImage(DecodedMaster decoded) {
    Raster raster = decoded.raster();
    Extent grid = raster.grid();
    band = decoded.band();
    luma = raster.shrink(grid, Raster.Channel.LUMA);
    if (raster.colours > 1) {
      Plane red = raster.shrink(grid, Raster.Channel.RED);
      Plane blue = raster.shrink(grid, Raster.Channel.BLUE);
      others.addAll(List.of(red, blue));
    }
    if (raster.hasAlpha()) {
      opacity = raster.shrink(grid, Raster.Channel.ALPHA).map(alpha -> alpha / 255);
      others.addAll(List.of(opacity, raster.shrink(grid, Raster.Channel.LUMA_WITHOUT_ALPHA)));
    } else {
      opacity = luma.map(any -> 1);
    }
  }

  synchronized Plane bandPass(double sigma) {
    return bandPasses.computeIfAbsent(sigma, luma::bandPass);
  }

  synchronized Keypoints keypoints() {
    if (keypoints == null) {
      keypoints = Keypoints.fine(luma);
    }
    return keypoints;
  }
}
