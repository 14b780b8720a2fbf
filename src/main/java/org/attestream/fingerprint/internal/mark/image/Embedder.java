package org.attestream.fingerprint.internal.mark.image;

import org.attestream.fingerprint.MarkKey;
import org.opencv.core.Mat;

/**
 * Adds one key's pattern to a master, as strongly as the PSNR allows after rounding and clipping.
 */
final class Embedder {
  /** The gain is found on about this many pixels, and then checked on all. */
  private static final int SAMPLE = 1 << 16;

  /** Aims 0.04 dB short, so that the sample's error seldom calls for a second pass. */
  private static final double MARGIN = 0.99;

  private final DecodedMaster decoded;
  private final Raster raster;
  private final Plane pattern;
  private final double allowed;
  private final int[] lefts;
  private final float[] shares;

  Embedder(DecodedMaster decoded, MarkKey key, double psnr) {
    this.decoded = decoded;
    raster = decoded.raster();
    pattern = decoded.band().draw(decoded.band().pattern(key, decoded.content()));
    allowed = meanSquare(raster.high - raster.low, psnr);
    lefts = new int[raster.size().width()];
    shares = new float[lefts.length];
    for (int x = 0; x < lefts.length; x++) {
      double position = position(x, lefts.length, pattern.width);
      lefts[x] = (int) position;
      shares[x] = (float) (position - lefts[x]);
    }
  }

  /** The mean squared error at a PSNR. */
  static double meanSquare(double peak, double psnr) {
    return peak * peak / StrictMath.pow(10, psnr / 10);
  }

  private static double position(int pixel, int pixels, int cells) {
    return Math.max(0, Math.min(cells - 1, (pixel + 0.5) * cells / pixels - 0.5));
  }

  byte[] copy() {
    try (Mats mats = new Mats()) {
      Mat master = decoded.file().pixels();
      Mat copy = mats.own(new Mat(master.size(), master.type()));
      double budget = allowed * raster.visiblePixels() * raster.colours;
      float gain = estimateGain();
      for (long error; (error = paint(copy, gain)) > budget; ) {
        gain *= (float) Math.min(0.997, Math.sqrt(budget / error));
      }
      return decoded.file().encode(copy);
    }
  }

  /** Returns the sum of the squared changes. */
  private long paint(Mat copy, float gain) {
    Raster.Row row = raster.row();
    int[] steps = new int[lefts.length];
    long error = 0;
    for (int y = 0; y < raster.size().height(); y++) {
      row.read(y);
      float[] line = line(y);
      for (int x = 0; x < steps.length; x++) {
        steps[x] = step(gain, at(line, x));
      }
      for (int x = 0; raster.hasAlpha() && x < steps.length; x++) {
        steps[x] = row.isVisible(x) ? steps[x] : 0;
      }
      error += add(steps, row.samples);
      row.write(copy, y);
    }
    return error;
  }

  private long add(int[] steps, int[] samples) {
    long error = 0;
    for (int x = 0; x < steps.length; x++) {
      if (steps[x] != 0) {
        for (int i = x * raster.channels, end = i + raster.colours; i < end; i++) {
          int change = change(samples[i], steps[x]);
          samples[i] += change;
          error += (long) change * change;
        }
      }
    }
    return error;
  }

  private static int step(float gain, float value) {
    return (int) Math.rint(gain * value);
  }

  private int change(int sample, int step) {
    return Math.max(raster.low, Math.min(raster.high, sample + step)) - sample;
  }

  /** The pattern along an image row, still at the grid's width, with the last value repeated. */
  private float[] line(int y) {
    double position = position(y, raster.size().height(), pattern.height);
    int top = (int) position;
    float share = (float) (position - top);
    float[] line = new float[pattern.width + 1];
    for (int x = 0; x < line.length; x++) {
      line[x] = pattern.at(x, top) * (1 - share) + pattern.at(x, top + 1) * share;
    }
    return line;
  }

  private float at(float[] line, int x) {
    return line[lefts[x]] + shares[x] * (line[lefts[x] + 1] - line[lefts[x]]);
  }

  /** Bisects on a lattice of visible samples. */
  private float estimateGain() {
    int stride = (int) Math.max(1, Math.sqrt((double) raster.visiblePixels() / SAMPLE));
    int capacity = 4 * SAMPLE * raster.colours;
    int[] samples = new int[(int) Math.min(capacity, raster.visiblePixels() * raster.colours)];
    float[] values = new float[samples.length];
    int count = 0;
    Raster.Row row = raster.row();
    for (int y = 0; y < raster.size().height(); y += stride) {
      row.read(y);
      float[] line = line(y);
      for (int x = y / stride % stride; x < lefts.length && count < samples.length; x += stride) {
        for (int c = 0; c < raster.colours && row.isVisible(x); c++) {
          samples[count] = row.samples[x * raster.channels + c];
          values[count++] = at(line, x);
        }
      }
    }
    float weak = 0;
    float strong = (float) (1 + 3 * Math.sqrt(allowed));
    for (int round = 0; round < 12; round++) {
      float gain = (weak + strong) / 2;
      long error = 0;
      for (int i = 0; i < count; i++) {
        long change = change(samples[i], step(gain, values[i]));
        error += change * change;
      }
      if (error > MARGIN * allowed * count) {
        strong = gain;
      } else {
        weak = gain;
      }
    }
    return weak;
  }
}
