package org.attestream.fingerprint.internal.mark.image;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** For pictures with few keypoints: looks for the leak's middle at every scale, angle and place. */
final class TemplateSearch {
  private static final Extent PATCH = new Extent(24, 24);
  private static final int ANGLES = 36;
  private static final double SCALE_STEP = 1.12;

  /** The master's area when the patch is the smallest part of it that is looked for. */
  private static final int MAX_PIXELS = 170 * 170;

  private static final int KEPT = 6;

  private record Hit(Warp warp, double correlation) {}

  private record Patch(Warp toLeak, Mat pixels) {}

  private TemplateSearch() {}

  static List<Warp> guesses(Plane master, Plane leak) {
    List<Hit> hits = new ArrayList<>();
    try (Mats mats = new Mats()) {
      List<Patch> patches = patches(leak, mats);
      Mat scores = mats.empty();
      for (double scale = 1.1 * PATCH.width() / master.size().shortSide();
          master.size().area() * scale * scale <= MAX_PIXELS;
          scale *= SCALE_STEP) {
        Extent size = master.size().times(scale);
        Mat scene = master.resize(size).bandPass(1).toMat(mats);
        for (Patch patch : patches) {
          Imgproc.matchTemplate(scene, patch.pixels, scores, Imgproc.TM_CCOEFF_NORMED);
          Core.MinMaxLocResult best = Core.minMaxLoc(scores);
          hits.add(
              new Hit(
                  Warp.stretch(master.size(), size)
                      .then(Warp.shift(-best.maxLoc.x, -best.maxLoc.y))
                      .then(patch.toLeak),
                  best.maxVal));
        }
      }
    }
    return hits.stream()
        .sorted(Comparator.comparingDouble(hit -> -hit.correlation))
        .limit(KEPT)
        .map(Hit::warp)
        .toList();
  }

  /**
   * Half as wide as the leak, which keeps clear of borders and of the corners that turning adds.
   */
  private static List<Patch> patches(Plane leak, Mats mats) {
    Extent size = leak.size().times(2.0 * PATCH.width() / leak.size().shortSide());
    List<Patch> patches = new ArrayList<>();
    if (leak.size().shortSide() >= PATCH.width()) {
      Plane bandPass = leak.resize(size).bandPass(1);
      for (int n = 0; n < 2 * ANGLES; n++) {
        Warp turn = Warp.turn(PATCH, size, 2 * Math.PI * n / ANGLES, 1, n >= ANGLES);
        patches.add(
            new Patch(
                turn.then(Warp.stretch(size, leak.size())),
                bandPass.pull(turn, PATCH).toMat(mats)));
      }
    }
    return patches;
  }
}
