package org.attestream.fingerprint.internal.mark.image;

/** A width and a height in pixels. */
record Extent(int width, int height) {
  private static final int LONGEST_SIDE = 2048;

  long area() {
    return (long) width * height;
  }

  int shortSide() {
    return Math.min(width, height);
  }

  /** The same shape, shrunk if need be to about this many pixels. */
  Extent within(int pixels) {
    double scale = Math.min(1, Math.sqrt((double) pixels / area()));
    return times(Math.min(scale, (double) LONGEST_SIDE / Math.max(width, height)));
  }

  Extent times(double scale) {
    return new Extent(
        (int) Math.max(1, Math.round(width * scale)),
        (int) Math.max(1, Math.round(height * scale)));
  }
}
