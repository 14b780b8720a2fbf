package org.attestream.fingerprint.internal.mark.image;

import java.util.ArrayList;
import java.util.List;
import org.opencv.imgproc.Imgproc;

/**
 * What an aligned leak adds to its master, as coefficients of the band. Whatever the master
 * explains is taken out first: tone, the mix of colours, blur, sharpening and what is left of the
 * misalignment.
 */
final class Residual {
  private static final int TONE_STEPS = 10;
  private static final int FITS = 3;
  private static final int POINTS = 12_000;
  private static final int RINGS = 12;

  private final Band band;
  private final Plane overlap;
  private final List<Plane> terms = new ArrayList<>();

  private Residual(ReferenceImage reference, Plane overlap) {
    this.band = reference.band;
    this.overlap = overlap;
    Plane luma = reference.luma;
    explainBy(luma.map(any -> 1));
    for (int step = 0; step < TONE_STEPS; step++) {
      // Closer together in the shadows, where a gamma curve bends most.
      double knee = 255 * Math.pow((double) step / TONE_STEPS, 1.5);
      explainBy(luma.map(value -> Math.max(0, value - knee)));
    }
    for (Plane other : reference.others) {
      explainBy(other);
      explainBy(other.times(other));
    }
    for (double sigma : new double[] {0.7, 1.5, 3}) {
      explainBy(luma.blur(sigma).minus(luma));
    }
    explainBy(Plane.of(luma.size(), luma::slopeX));
    explainBy(Plane.of(luma.size(), luma::slopeY));
    explainBy(Plane.of(luma.size(), (x, y) -> luma.slopeX(x + 1, y) - luma.slopeX(x - 1, y)));
  }

  /** Has a mean square of 1, or is all zeros. No key has any part in it. */
  static float[] of(ReferenceImage reference, LeakImage leakImage, Warp warp, double psnr) {
    Plane overlap = leakImage.overlap(reference, warp);
    Plane leak = leakImage.on(overlap.size(), warp);
    double contrast = (reference.luma.spread(overlap) + 1) / (leak.spread(overlap) + 1);
    Residual residual = new Residual(reference, overlap);
    Plane added = leak.with(reference.luma, (leaked, master) -> leaked * contrast - master);
    return residual.whitened(
        residual.unexplained(residual.inBand(added), Embedder.meanSquare(255, psnr)));
  }

  private void explainBy(Plane term) {
    terms.add(inBand(term));
  }

  /** Every term is cut to the overlap before it is filtered, so the overlap's edge cancels out. */
  private Plane inBand(Plane plane) {
    Plane cut = plane.times(overlap);
    Plane sampled = band.stride() == 1 ? cut : cut.filter(Imgproc::pyrDown);
    return sampled.minus(sampled.blur(4));
  }

  /** Each place counts by the inverse of its noise, which is never taken for less than the mark. */
  private Plane unexplained(Plane leak, double markVariance) {
    Plane weights = leak.map(any -> 1);
    Plane rest = leak;
    int stride = (int) Math.max(1, overlap.mean() * leak.values.length / POINTS) | 1;
    double[] row = new double[terms.size() + 1];
    for (int round = 0; round < FITS; round++) {
      LeastSquares fit = new LeastSquares(terms.size());
      for (int i = 0; i < leak.values.length; i += stride) {
        if (leak.values[i] != 0) {
          for (int term = 0; term < terms.size(); term++) {
            row[term] = terms.get(term).values[i];
          }
          row[terms.size()] = leak.values[i];
          fit.add(row, weights.values[i]);
        }
      }
      double[] factors = fit.solve();
      rest = leak.map(same -> same);
      for (int term = 0; term < factors.length; term++) {
        Band.add(rest.values, (float) -factors[term], terms.get(term).values);
      }
      weights = rest.times(rest).blur(2.5).map(noise -> 1 / (noise + markVariance));
    }
    return rest.times(weights);
  }

  /** Gives each ring of frequencies the same power, so that no noisy one drowns the others. */
  private float[] whitened(Plane rest) {
    float[] coefficients = band.read(rest);
    double[] power = new double[RINGS];
    int[] counts = new int[RINGS];
    for (int i = 0; i < coefficients.length; i++) {
      power[ring(i)] += (double) coefficients[i] * coefficients[i];
      counts[ring(i)]++;
    }
    for (int i = 0; i < coefficients.length; i++) {
      double level = Math.sqrt(power[ring(i)] / counts[ring(i)]);
      coefficients[i] = level > 0 ? (float) (coefficients[i] / level) : 0;
    }
    return coefficients;
  }

  private int ring(int coefficient) {
    return (int) (RINGS * band.radius(coefficient));
  }
}
