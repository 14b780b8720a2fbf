package org.attestream.fingerprint.internal.mark.image;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.attestream.fingerprint.GaussianPattern;
import org.attestream.fingerprint.MarkKey;
import org.attestream.record.Hash;

/**
 * The ring of DCT frequencies that carries the mark. The transform is plain Java arithmetic, so
 * that a copy is the same on every processor.
 */
final class Band {
  /**
   * As shares of the grid's highest frequency. Changes of tone drown lower ones; JPEG drops higher.
   */
  private static final double LOWEST = 0.03;

  private static final double HIGHEST = 0.28;

  /** A small image's ring is widened to hold about this many. */
  private static final int WANTED = 1024;

  private final Extent grid;
  private final double highest;
  private final int columns;
  private final int rows;

  /** Each coefficient's place among the {@code rows} by {@code columns} lowest frequencies. */
  private final int[] sites;

  Band(Extent grid) {
    this.grid = grid;
    highest = Math.min(0.9, Math.max(HIGHEST, Math.sqrt(WANTED / (Math.PI / 4 * grid.area()))));
    columns = (int) Math.ceil(highest * grid.width());
    rows = (int) Math.ceil(highest * grid.height());
    sites =
        IntStream.range(0, rows * columns)
            .filter(s -> frequency(s) >= LOWEST && frequency(s) < highest)
            .toArray();
  }

  private double frequency(int site) {
    int row = site / columns;
    double u = (double) (site % columns) / grid.width();
    double v = (double) row / grid.height();
    return Math.sqrt(u * u + v * v);
  }

  int size() {
    return sites.length;
  }

  /** A coefficient's frequency, from 0 up to but not including 1 at the ring's outer edge. */
  double radius(int coefficient) {
    return frequency(sites[coefficient]) / highest;
  }

  /** Every how many grid pixels a sample is needed to see the whole ring. */
  int stride() {
    return highest < 0.35 ? 2 : 1;
  }

  /** The coefficients for one key and one picture. */
  float[] pattern(MarkKey key, Hash content) {
    GaussianPattern gaussian = new GaussianPattern(key, "image/v1/" + content);
    float[] pattern = new float[sites.length];
    for (int i = 0; i < pattern.length; i++) {
      pattern[i] = (float) gaussian.at(i);
    }
    return pattern;
  }

  /** The picture of these coefficients on the grid; of about unit variance if they are. */
  Plane draw(float[] coefficients) {
    float[][] across = cosines(columns, grid.width(), 1);
    float[][] down = cosines(rows, grid.height(), 1);
    float[][] lines = new float[rows][grid.width()];
    float scale = (float) (2 / Math.sqrt(Math.max(1, sites.length)));
    for (int i = 0; i < sites.length; i++) {
      add(lines[sites[i] / columns], scale * coefficients[i], across[sites[i] % columns]);
    }
    Plane plane = new Plane(grid);
    for (int y = 0; y < plane.height; y++) {
      float[] line = new float[plane.width];
      for (int v = 0; v < rows; v++) {
        add(line, down[v][y], lines[v]);
      }
      System.arraycopy(line, 0, plane.values, y * plane.width, plane.width);
    }
    return plane;
  }

  /** The coefficients, up to a factor, of a plane sampled at every {@link #stride} grid pixels. */
  float[] read(Plane plane) {
    float[][] across = cosines(columns, grid.width(), stride());
    float[][] down = cosines(rows, grid.height(), stride());
    float[][] lines = new float[rows][plane.width];
    for (int y = 0; y < plane.height; y++) {
      float[] line = Arrays.copyOfRange(plane.values, y * plane.width, (y + 1) * plane.width);
      for (int v = 0; v < rows; v++) {
        add(lines[v], down[v][y], line);
      }
    }
    float[] coefficients = new float[sites.length];
    for (int i = 0; i < sites.length; i++) {
      coefficients[i] = (float) dot(lines[sites[i] / columns], across[sites[i] % columns]);
    }
    return coefficients;
  }

  static double dot(float[] a, float[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (double) a[i] * b[i];
    }
    return sum;
  }

  static void add(float[] sum, float factor, float[] values) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * values[i];
    }
  }

  private static float[][] cosines(int count, int length, int stride) {
    float[] period = new float[4 * length];
    for (int i = 0; i < period.length; i++) {
      period[i] = (float) StrictMath.cos(Math.PI * i / (2 * length));
    }
    float[][] table = new float[count][(length + stride - 1) / stride];
    for (int k = 0; k < count; k++) {
      for (int i = 0; i < table[k].length; i++) {
        table[k][i] =
            k == 0 ? (float) Math.sqrt(0.5) : period[k * (2 * i * stride + 1) % period.length];
      }
    }
    return table;
  }
}
