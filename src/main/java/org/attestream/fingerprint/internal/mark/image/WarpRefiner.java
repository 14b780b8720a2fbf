package org.attestream.fingerprint.internal.mark.image;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Improves a rough warp to a small part of a pixel, from coarse detail to fine, by Gauss-Newton
 * steps. Pixels that disagree, such as borders and captions, lose their weight.
 */
record WarpRefiner(ReferenceImage reference, LeakImage leakImage) {
  private static final double[] SCALES = {4, 2, 1};
  private static final int POINTS = 10_000;
  private static final int MAX_STEPS = 20;
  private static final int AFFINE = 6;
  private static final int PROJECTIVE = 8;
  private static final double MIN_CORRELATION = 0.3;

  Alignment refine(Warp guess) {
    Extent grid = reference.luma.size();
    Alignment reached = new Alignment(guess, 0, 0);
    for (double sigma : SCALES) {
      Warp warp = reached.warp();
      double scale = warp.scale(grid);
      if (!(scale > 0.03 && scale < 30)) {
        return Alignment.NONE;
      }
      Plane overlap = leakImage.overlap(reference, warp);
      double pixels = overlap.mean() * grid.area();
      if (pixels >= 300 * sigma * sigma) {
        Level level =
            new Level(
                reference.bandPass(sigma),
                leakImage.on(grid, warp).bandPass(sigma),
                overlap,
                pixels);
        Warp correction = level.fit(sigma == SCALES[0] ? AFFINE : PROJECTIVE, 0.01 * sigma * sigma);
        // An enlarged leak holds no more detail than its own pixels do.
        reached =
            new Alignment(
                correction.then(warp),
                level.correlation(correction),
                pixels * Math.min(1, 4 * scale * scale));
        if (!(reached.correlation() >= MIN_CORRELATION)) {
          return Alignment.NONE;
        }
      }
    }
    return reached;
  }

  /** The two pictures at one scale, and a lattice of points in both. */
  private static final class Level {
    private final Plane master;
    private final Plane leak;
    private final int[] xs;
    private final int[] ys;
    private final double centreX;
    private final double centreY;
    private final double radius;

    Level(Plane master, Plane leak, Plane overlap, double pixels) {
      this.master = master;
      this.leak = leak;
      int stride = (int) Math.ceil(Math.sqrt(pixels / POINTS));
      int width = master.width;
      int[] points =
          IntStream.range(0, overlap.values.length)
              .filter(
                  i ->
                      overlap.values[i] > 0.3 && i % width % stride == 0 && i / width % stride == 0)
              .toArray();
      xs = Arrays.stream(points).map(i -> i % width).toArray();
      ys = Arrays.stream(points).map(i -> i / width).toArray();
      centreX = Arrays.stream(xs).average().orElse(0);
      centreY = Arrays.stream(ys).average().orElse(0);
      radius = Math.sqrt(pixels) / 2;
    }

    Warp fit(int terms, double tolerance) {
      Warp outward = Warp.affine(radius, 0, centreX, 0, radius, centreY);
      Warp warp = Warp.IDENTITY;
      double typical = 0.5;
      double[] row = new double[PROJECTIVE + 1];
      for (int step = 0; step < MAX_STEPS; step++) {
        LeastSquares fit = new LeastSquares(terms);
        double errors = 0;
        double weights = 1e-9;
        for (int i = 0; i < xs.length; i++) {
          double error = leakAt(warp, i) - master.at(xs[i], ys[i]);
          slopes(i, row);
          row[terms] = error;
          fit.add(row, 1 / (1 + error * error / (typical * typical)));
          double slope = Math.abs(row[2]) + Math.abs(row[5]);
          errors += slope * Math.abs(error);
          weights += slope;
        }
        typical = Math.max(0.05, 1.5 * errors / weights);
        double[] p = Arrays.copyOf(fit.solve(), PROJECTIVE);
        Warp moved = new Warp(1 + p[0], p[1], p[2], p[3], 1 + p[4], p[5], p[6], p[7], 1);
        warp = outward.inverse().then(moved.inverse()).then(outward).then(warp);
        if (radius * Arrays.stream(p).map(Math::abs).max().orElse(0) < tolerance) {
          break;
        }
      }
      return warp;
    }

    /** How the master's value at a point changes with each term of the warp. */
    private void slopes(int point, double[] row) {
      double u = (xs[point] - centreX) / radius;
      double v = (ys[point] - centreY) / radius;
      double across = radius * master.slopeX(xs[point], ys[point]);
      double down = radius * master.slopeY(xs[point], ys[point]);
      row[0] = across * u;
      row[1] = across * v;
      row[2] = across;
      row[3] = down * u;
      row[4] = down * v;
      row[5] = down;
      row[6] = -(across * u + down * v) * u;
      row[7] = -(across * u + down * v) * v;
    }

    private double leakAt(Warp warp, int point) {
      return leak.between(warp.x(xs[point], ys[point]), warp.y(xs[point], ys[point]));
    }

    /** Leaves out where the master is blank, since noise in the leak is all that shows there. */
    double correlation(Warp warp) {
      double both = 0;
      double masters = 1e-9;
      double leaks = 1e-9;
      for (int i = 0; i < xs.length; i++) {
        double a = master.at(xs[i], ys[i]);
        double b = Math.abs(a) < 0.02 ? 0 : leakAt(warp, i);
        both += a * b;
        masters += a * a;
        leaks += b * b;
      }
      return both / Math.sqrt(masters * leaks);
    }
  }
}
