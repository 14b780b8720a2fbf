package org.attestream.fingerprint.internal.mark.image;

import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** A projective map between two pictures. A pixel's centre has whole coordinates. */
record Warp(
    double a, double b, double c, double d, double e, double f, double g, double h, double i) {
  static final Warp IDENTITY = affine(1, 0, 0, 0, 1, 0);

  static Warp affine(double a, double b, double c, double d, double e, double f) {
    return new Warp(a, b, c, d, e, f, 0, 0, 1);
  }

  static Warp shift(double x, double y) {
    return affine(1, 0, x, 0, 1, y);
  }

  static Warp stretch(Extent from, Extent to) {
    double x = (double) to.width() / from.width();
    double y = (double) to.height() / from.height();
    return affine(x, 0, (x - 1) / 2, 0, y, (y - 1) / 2);
  }

  /** Turns and scales about one picture's centre, and lays that on the other's. */
  static Warp turn(Extent from, Extent to, double radians, double scale, boolean mirrored) {
    double cos = scale * Math.cos(radians);
    double sin = scale * Math.sin(radians);
    int sign = mirrored ? -1 : 1;
    return shift((1 - from.width()) / 2.0, (1 - from.height()) / 2.0)
        .then(
            affine(
                sign * cos,
                -sin,
                (to.width() - 1) / 2.0,
                sign * sin,
                cos,
                (to.height() - 1) / 2.0));
  }

  /** From a matrix of two or three rows. */
  static Warp of(Mat matrix) {
    double[] m = {0, 0, 0, 0, 0, 0, 0, 0, 1};
    matrix.get(0, 0, m);
    return new Warp(m[0], m[1], m[2], m[3], m[4], m[5], m[6], m[7], m[8]);
  }

  Mat toMat(Mats mats) {
    Mat matrix = mats.own(new Mat(3, 3, CvType.CV_64F));
    matrix.put(0, 0, a, b, c, d, e, f, g, h, i);
    return matrix;
  }

  double x(double x, double y) {
    return (a * x + b * y + c) / (g * x + h * y + i);
  }

  double y(double x, double y) {
    return (d * x + e * y + f) / (g * x + h * y + i);
  }

  Warp then(Warp n) {
    return new Warp(
        n.a * a + n.b * d + n.c * g,
        n.a * b + n.b * e + n.c * h,
        n.a * c + n.b * f + n.c * i,
        n.d * a + n.e * d + n.f * g,
        n.d * b + n.e * e + n.f * h,
        n.d * c + n.e * f + n.f * i,
        n.g * a + n.h * d + n.i * g,
        n.g * b + n.h * e + n.i * h,
        n.g * c + n.h * f + n.i * i);
  }

  Warp inverse() {
    double s = 1 / determinant();
    return new Warp(
        s * (e * i - f * h),
        s * (c * h - b * i),
        s * (b * f - c * e),
        s * (f * g - d * i),
        s * (a * i - c * g),
        s * (c * d - a * f),
        s * (d * h - e * g),
        s * (b * g - a * h),
        s * (a * e - b * d));
  }

  private double determinant() {
    return a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);
  }

  /** How much it enlarges lengths at the centre of a picture. */
  double scale(Extent from) {
    return Math.sqrt(
        Math.abs(determinant() / Math.pow(g * from.width() / 2 + h * from.height() / 2 + i, 3)));
  }
}
