package org.attestream.fingerprint.internal.mark.image;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.opencv.calib3d.Calib3d;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfKeyPoint;
import org.opencv.core.MatOfPoint2f;
import org.opencv.core.Point;
import org.opencv.features2d.SIFT;

/** A picture's SIFT keypoints, and the warps that they suggest to another picture. */
final class Keypoints {
  private static final int LENGTH = 128;
  private static final double LOWE_RATIO = 0.85;
  private static final double TOLERANCE = 3;
  private static final int MIN_AGREEING = 4;
  private static final int MIN_FOR_PERSPECTIVE = 10;

  /** One for all threads, as only a finalizer frees it; detecting changes nothing in it. */
  private static final SIFT DENSE = SIFT.create(1500, 3, 0.02, 10, 1.6, CvType.CV_8U);

  private static final SIFT SPARSE = SIFT.create(160, 3, 0.02, 10, 1.6, CvType.CV_8U);

  /** A warp, and how many keypoints agree with it. */
  record Guess(Warp warp, int support) {}

  /** The x and y of each. */
  private final float[] places;

  private final byte[] descriptors;

  private Keypoints(Plane luma, int pixels, SIFT sift) {
    Plane small = luma.resize(luma.size().within(pixels));
    Warp back = Warp.stretch(small.size(), luma.size());
    // Levelled contrast finds keypoints in faint tissue as well as on hard edges.
    Plane detail = small.minus(small.blur(10));
    Plane levelled =
        detail.with(
            detail.times(detail).blur(12),
            (value, energy) -> 128 + 45 * value / Math.sqrt(energy + 9));
    try (Mats mats = new Mats()) {
      Mat grey = mats.empty();
      levelled.toMat(mats).convertTo(grey, CvType.CV_8U);
      MatOfKeyPoint found = mats.own(new MatOfKeyPoint());
      Mat described = mats.empty();
      if (small.size().shortSide() >= 16) {
        sift.detectAndCompute(grey, mats.empty(), found, described);
      }
      places = new float[2 * described.rows()];
      descriptors = new byte[LENGTH * described.rows()];
      for (int i = 0; i < described.rows(); i++) {
        double[] point = found.get(i, 0);
        places[2 * i] = (float) back.x(point[0], point[1]);
        places[2 * i + 1] = (float) back.y(point[0], point[1]);
      }
      if (!described.empty()) {
        described.get(0, 0, descriptors);
      }
    }
  }

  static Keypoints fine(Plane luma) {
    return new Keypoints(luma, 448 * 448, DENSE);
  }

  /** Of a leak, to compare with many masters' coarse ones. */
  static Keypoints medium(Plane luma) {
    return new Keypoints(luma, 192 * 192, DENSE);
  }

  /** Few and coarse, to choose among many masters. */
  static Keypoints coarse(Plane luma) {
    return new Keypoints(luma, 192 * 192, SPARSE);
  }

  /** Warps from this picture to the other, mirrored or not, best supported first. */
  List<Guess> guesses(Keypoints other) {
    List<Guess> guesses = new ArrayList<>();
    if (places.length >= 2 * MIN_AGREEING && other.places.length >= 2 * MIN_AGREEING) {
      guess(other, false, guesses);
      guess(other, true, guesses);
    }
    guesses.sort(Comparator.comparingInt(guess -> -guess.support));
    return guesses;
  }

  private void guess(Keypoints other, boolean mirrored, List<Guess> guesses) {
    try (Mats mats = new Mats()) {
      Mat distances = mats.empty();
      Mat nearest = mats.empty();
      Core.batchDistance(
          toMat(mats, mirrored),
          other.toMat(mats, false),
          distances,
          CvType.CV_32F,
          nearest,
          Core.NORM_L2,
          2);
      float[] distance = new float[places.length];
      int[] index = new int[places.length];
      distances.get(0, 0, distance);
      nearest.get(0, 0, index);
      // One pair for each place, or many pairs with one end would agree on shrinking to a point.
      Map<Point, Point> pairs = new LinkedHashMap<>();
      int sign = mirrored ? -1 : 1;
      IntStream.range(0, places.length / 2)
          .mapToObj(i -> 2 * i)
          .filter(i -> distance[i] < LOWE_RATIO * distance[i + 1])
          .sorted(Comparator.comparingDouble(i -> distance[i]))
          .forEachOrdered(
              i ->
                  pairs.putIfAbsent(
                      new Point(other.places[2 * index[i]], other.places[2 * index[i] + 1]),
                      new Point(sign * places[i], places[i + 1])));
      if (pairs.size() < MIN_AGREEING) {
        return;
      }
      MatOfPoint2f from = mats.own(new MatOfPoint2f(pairs.values().toArray(Point[]::new)));
      MatOfPoint2f to = mats.own(new MatOfPoint2f(pairs.keySet().toArray(Point[]::new)));
      Warp mirror = Warp.affine(sign, 0, 0, 0, 1, 0);
      Mat agreeing = mats.empty();
      Mat similar =
          mats.own(Calib3d.estimateAffinePartial2D(from, to, agreeing, Calib3d.RANSAC, TOLERANCE));
      int support = similar.empty() ? 0 : Core.countNonZero(agreeing);
      if (support < MIN_AGREEING) {
        return;
      }
      guesses.add(new Guess(mirror.then(Warp.of(similar)), support));
      Mat projective =
          mats.own(Calib3d.findHomography(from, to, Calib3d.RANSAC, TOLERANCE, agreeing, 1000));
      int more = projective.empty() ? 0 : Core.countNonZero(agreeing);
      if (more >= MIN_FOR_PERSPECTIVE && more > 1.2 * support) {
        guesses.add(new Guess(mirror.then(Warp.of(projective)), more));
      }
    }
  }

  /** Mirroring reverses a descriptor's four rows of cells, and each cell's eight directions. */
  private Mat toMat(Mats mats, boolean mirrored) {
    float[] values = new float[descriptors.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = descriptors[mirrored ? ((i ^ 0x60) & ~7) | (-i & 7) : i] & 0xFF;
    }
    Mat mat = mats.own(new Mat(values.length / LENGTH, LENGTH, CvType.CV_32F));
    mat.put(0, 0, values);
    return mat;
  }
}
