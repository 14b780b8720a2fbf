package org.attestream.fingerprint.internal.mark.image;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** One channel of a small picture, on the heap, so that it needs no releasing. */
final class Plane {
  final int width;
  final int height;

  /** Row by row. Not changed once the plane is handed on. */
  final float[] values;

  interface Filter {
    void apply(Mat from, Mat to);
  }

  interface Formula {
    double at(int x, int y);
  }

  Plane(Extent size) {
    width = size.width();
    height = size.height();
    values = new float[width * height];
  }

  static Plane of(Extent size, Formula formula) {
    Plane plane = new Plane(size);
    for (int y = 0; y < plane.height; y++) {
      for (int x = 0; x < plane.width; x++) {
        plane.values[y * plane.width + x] = (float) formula.at(x, y);
      }
    }
    return plane;
  }

  Extent size() {
    return new Extent(width, height);
  }

  /** Outside the plane, the nearest value. */
  float at(int x, int y) {
    return values[
        Math.max(0, Math.min(height - 1, y)) * width + Math.max(0, Math.min(width - 1, x))];
  }

  double between(double x, double y) {
    int left = (int) Math.floor(x);
    int top = (int) Math.floor(y);
    double right = x - left;
    double upper = at(left, top) * (1 - right) + at(left + 1, top) * right;
    double lower = at(left, top + 1) * (1 - right) + at(left + 1, top + 1) * right;
    return upper + (lower - upper) * (y - top);
  }

  double slopeX(int x, int y) {
    return (at(x + 1, y) - at(x - 1, y)) / 2.0;
  }

  double slopeY(int x, int y) {
    return (at(x, y + 1) - at(x, y - 1)) / 2.0;
  }

  Plane map(DoubleUnaryOperator function) {
    return with(this, (value, same) -> function.applyAsDouble(value));
  }

  Plane with(Plane other, DoubleBinaryOperator function) {
    Plane result = new Plane(size());
    for (int i = 0; i < values.length; i++) {
      result.values[i] = (float) function.applyAsDouble(values[i], other.values[i]);
    }
    return result;
  }

  Plane times(Plane other) {
    Plane result = new Plane(size());
    for (int i = 0; i < values.length; i++) {
      result.values[i] = values[i] * other.values[i];
    }
    return result;
  }

  Plane minus(Plane other) {
    Plane result = new Plane(size());
    for (int i = 0; i < values.length; i++) {
      result.values[i] = values[i] - other.values[i];
    }
    return result;
  }

  double mean() {
    double sum = 0;
    for (float value : values) {
      sum += value;
    }
    return sum / values.length;
  }

  double dot(Plane other) {
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      sum += (double) values[i] * other.values[i];
    }
    return sum;
  }

  /** The root mean square of the difference. */
  double distance(Plane other) {
    Plane difference = minus(other);
    return Math.sqrt(difference.dot(difference) / values.length);
  }

  /** The standard deviation under these weights. */
  double spread(Plane weights) {
    double total = Math.max(1e-9, weights.mean() * values.length);
    double mean = dot(weights) / total;
    return Math.sqrt(Math.max(0, times(this).dot(weights) / total - mean * mean));
  }

  Mat toMat(Mats mats) {
    Mat mat = mats.own(new Mat(height, width, CvType.CV_32F));
    mat.put(0, 0, values);
    return mat;
  }

  Plane filter(Filter filter) {
    try (Mats mats = new Mats()) {
      Mat to = mats.empty();
      filter.apply(toMat(mats), to);
      Plane result = new Plane(new Extent(to.cols(), to.rows()));
      to.get(0, 0, result.values);
      return result;
    }
  }

  Plane blur(double sigma) {
    if (sigma <= 4) {
      return filter((from, to) -> Imgproc.GaussianBlur(from, to, new Size(), sigma));
    }
    // Two box filters come close, at a cost that does not grow with their width.
    int side = (int) (sigma * Math.sqrt(6)) | 1;
    return filter(
        (from, to) -> {
          Imgproc.blur(from, to, new Size(side, side));
          Imgproc.blur(to, to, new Size(side, side));
        });
  }

  Plane resize(Extent size) {
    int method = size.width() < width ? Imgproc.INTER_AREA : Imgproc.INTER_CUBIC;
    return filter(
        (from, to) ->
            Imgproc.resize(from, to, new Size(size.width(), size.height()), 0, 0, method));
  }

  /** A plane of the given size, each pixel of which is read where the warp sends it. */
  Plane pull(Warp warp, Extent size) {
    try (Mats mats = new Mats()) {
      Mat matrix = warp.toMat(mats);
      return filter(
          (from, to) ->
              Imgproc.warpPerspective(
                  from,
                  to,
                  matrix,
                  new Size(size.width(), size.height()),
                  Imgproc.INTER_CUBIC | Imgproc.WARP_INVERSE_MAP,
                  Core.BORDER_REPLICATE));
    }
  }

  /**
   * The detail at one scale, with its local contrast levelled. Changes of tone leave it much the
   * same, and faint texture counts nearly as much as a hard edge.
   */
  Plane bandPass(double sigma) {
    Plane detail = blur(sigma).minus(blur(3 * sigma));
    double floor = 0.01 + 0.02 * detail.dot(detail) / values.length;
    Plane energy = detail.times(detail).blur(5 * sigma);
    for (int i = 0; i < values.length; i++) {
      detail.values[i] /= (float) Math.sqrt(Math.max(0, energy.values[i]) + Math.max(floor, 0.3));
    }
    return detail;
  }
}
