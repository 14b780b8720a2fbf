package org.attestream.fingerprint.internal.mark.image;

import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.attestream.fingerprint.image.file.OpenCv;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.core.MatOfInt;
import org.opencv.core.MatOfPoint2f;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgcodecs.Imgcodecs;
import org.opencv.imgproc.Imgproc;

/** A picture in a leaker's editor. Each edit changes it in place, and saving it closes it. */
public final class Photo {
  static {
    OpenCv.load();
  }

  private Mat pixels;

  private Photo(Mat pixels) {
    this.pixels = pixels;
  }

  /** As a viewer shows it: upright, in 8 bits, and over white. */
  public static Photo open(byte[] file) {
    try (Mats mats = new Mats()) {
      Mat stored = mats.own(decode(file, Imgcodecs.IMREAD_UNCHANGED));
      Mat shown = decode(file, Imgcodecs.IMREAD_ANYCOLOR);
      if (stored.type() == CvType.CV_8UC4) {
        Mat alpha = mats.empty();
        Core.extractChannel(stored, alpha, 3);
        Imgproc.cvtColor(alpha, alpha, Imgproc.COLOR_GRAY2BGR);
        Core.bitwise_not(shown, shown);
        Core.multiply(shown, alpha, shown, 1 / 255.0);
        Core.bitwise_not(shown, shown);
      }
      return new Photo(shown);
    }
  }

  static Mat decode(byte[] file, int flags) {
    try (Mats mats = new Mats()) {
      return Imgcodecs.imdecode(mats.own(new MatOfByte(file)), flags);
    }
  }

  static byte[] encode(Mat pixels, String extension, int... options) {
    try (Mats mats = new Mats()) {
      MatOfByte file = mats.own(new MatOfByte());
      Imgcodecs.imencode(extension, pixels, file, mats.own(new MatOfInt(options)));
      return file.toArray();
    }
  }

  /** Overlapping discs of all sizes, which have much the statistics of a photograph. */
  public static Photo generated(int width, int height, long seed) {
    Random random = new Random(seed);
    Mat pixels = new Mat(height, width, CvType.CV_8UC3, Scalar.all(128));
    for (int disc = 1; disc <= 600; disc++) {
      int grey = 30 + random.nextInt(150);
      Scalar colour =
          new Scalar(
              grey + random.nextInt(60), grey + random.nextInt(60), grey + random.nextInt(60));
      int radius = (int) (0.35 * Math.min(width, height) / Math.sqrt(disc));
      Imgproc.circle(
          pixels, new Point(random.nextInt(width), random.nextInt(height)), radius, colour, -1);
    }
    return new Photo(pixels);
  }

  public static Photo average(List<byte[]> files) {
    try (Mats mats = new Mats()) {
      Mat first = open(files.get(0)).pixels;
      Mat sum = mats.empty();
      first.convertTo(sum, CvType.CV_32F);
      files.stream().skip(1).forEach(file -> Imgproc.accumulate(mats.own(open(file).pixels), sum));
      sum.convertTo(first, CvType.CV_8U, 1.0 / files.size());
      return new Photo(first);
    }
  }

  /** Hands the pixels over, to be released by the caller. */
  Mat pixels() {
    return pixels;
  }

  public byte[] save(String extension, int... options) {
    try {
      return encode(pixels, extension, options);
    } finally {
      pixels.release();
    }
  }

  private Photo edit(Plane.Filter filter) {
    Mat edited = new Mat();
    filter.apply(pixels, edited);
    pixels.release();
    pixels = edited;
    return this;
  }

  public Photo jpeg(int quality) {
    return open(save(".jpg", Imgcodecs.IMWRITE_JPEG_QUALITY, quality));
  }

  public Photo noise(double sigma, Random random) {
    byte[] samples = new byte[(int) pixels.total() * pixels.channels()];
    SplittableRandom quick = new SplittableRandom(random.nextLong());
    pixels.get(0, 0, samples);
    for (int i = 0; i < samples.length; i++) {
      samples[i] =
          (byte)
              Math.max(
                  0, Math.min(255, Math.round((samples[i] & 0xFF) + sigma * quick.nextGaussian())));
    }
    pixels.put(0, 0, samples);
    return this;
  }

  public Photo scale(double factor) {
    return resize(new Size(Math.round(pixels.cols() * factor), Math.round(pixels.rows() * factor)));
  }

  private Photo resize(Size size) {
    int method = size.width < pixels.cols() ? Imgproc.INTER_AREA : Imgproc.INTER_LINEAR;
    return edit((from, to) -> Imgproc.resize(from, to, size, 0, 0, method));
  }

  public Photo halveAndRestore() {
    Size size = pixels.size();
    return scale(0.5).resize(size);
  }

  /** Keeps this share of the area, from anywhere. */
  public Photo crop(double share, Random random) {
    int width = (int) (pixels.cols() * Math.sqrt(share));
    int height = (int) (pixels.rows() * Math.sqrt(share));
    Rect part =
        new Rect(
            random.nextInt(pixels.cols() - width + 1),
            random.nextInt(pixels.rows() - height + 1),
            width,
            height);
    try (Mats mats = new Mats()) {
      return edit((from, to) -> mats.own(from.submat(part)).copyTo(to));
    }
  }

  /** By any angle, over black; the frame either stays or grows to hold the corners. */
  public Photo rotate(Random random) {
    double angle = random.nextDouble(2 * Math.PI);
    double cos = Math.abs(Math.cos(angle));
    double sin = Math.abs(Math.sin(angle));
    Extent size = new Extent(pixels.cols(), pixels.rows());
    Extent frame =
        random.nextBoolean()
            ? size
            : new Extent(
                (int) (size.width() * cos + size.height() * sin),
                (int) (size.width() * sin + size.height() * cos));
    try (Mats mats = new Mats()) {
      Mat turn = Warp.turn(size, frame, angle, 1, false).toMat(mats);
      return edit(
          (from, to) ->
              Imgproc.warpPerspective(from, to, turn, new Size(frame.width(), frame.height())));
    }
  }

  /** Moves each corner inwards by up to 15% of each side. */
  public Photo perspective(Random random) {
    Point[] corners = new Point[4];
    Point[] moved = new Point[4];
    for (int i = 0; i < 4; i++) {
      int right = i % 2;
      int bottom = i / 2;
      corners[i] = new Point(right * pixels.cols(), bottom * pixels.rows());
      moved[i] =
          new Point(
              Math.abs(right - random.nextDouble(0.15)) * pixels.cols(),
              Math.abs(bottom - random.nextDouble(0.15)) * pixels.rows());
    }
    try (Mats mats = new Mats()) {
      Mat warp =
          mats.own(
              Imgproc.getPerspectiveTransform(
                  mats.own(new MatOfPoint2f(corners)), mats.own(new MatOfPoint2f(moved))));
      return edit((from, to) -> Imgproc.warpPerspective(from, to, warp, from.size()));
    }
  }

  /** Bends the picture in waves of 1% of its shorter side, which no flat warp undoes. */
  public Photo ripple(Random random) {
    Extent size = new Extent(pixels.cols(), pixels.rows());
    double height = 0.01 * size.shortSide();
    double pace = 20.0 / size.shortSide();
    double phase = random.nextDouble(2 * Math.PI);
    try (Mats mats = new Mats()) {
      Mat xs = Plane.of(size, (x, y) -> x + height * Math.sin(pace * y + phase)).toMat(mats);
      Mat ys = Plane.of(size, (x, y) -> y + height * Math.sin(pace * x + phase)).toMat(mats);
      return edit((from, to) -> Imgproc.remap(from, to, xs, ys, Imgproc.INTER_LINEAR));
    }
  }

  public Photo mirror() {
    return edit((from, to) -> Core.flip(from, to, 1));
  }

  public Photo greyWithGamma(double gamma) {
    if (pixels.channels() > 1) {
      Imgproc.cvtColor(pixels, pixels, Imgproc.COLOR_BGR2GRAY);
    }
    return edit(
        (from, to) -> {
          from.convertTo(to, CvType.CV_32F, 1 / 255.0);
          Core.pow(to, gamma, to);
          to.convertTo(to, CvType.CV_8U, 255);
        });
  }

  public Photo screenshot(Random random) {
    int[] border = random.ints(4, 10, 120).toArray();
    Scalar colour = Scalar.all(random.nextInt(256));
    return scale(0.8)
        .edit(
            (from, to) ->
                Core.copyMakeBorder(
                    from,
                    to,
                    border[0],
                    border[1],
                    border[2],
                    border[3],
                    Core.BORDER_CONSTANT,
                    colour))
        .jpeg(75);
  }
}
