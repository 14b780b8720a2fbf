package org.attestream.fingerprint.image.file;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.attestream.fingerprint.archive.Member;
import org.opencv.core.CvException;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/**
 * A decoded image, and all that it takes to write another like it. Closing it frees native memory.
 */
public final class ImageFile implements AutoCloseable {
  public static final int MAX_BYTES = 512 << 20;
  public static final long MAX_PIXELS = 100_000_000;

  static final String CUT_SHORT = "the file is cut short; copy or save it again";
  static final String SEVERAL =
      "it holds several frames or pages; save each as a file, and put them in a ZIP archive";

  /** What JPEG allows, and far more than the other formats need. */
  private static final long MAX_SIDE = 65_500;

  private static final Pattern EXTENSION = Pattern.compile("(?is).*\\.(png|jpe?g|jfif|tiff?|webp)");

  private final ImageFormat format;
  private final Mat pixels;

  private ImageFile(ImageFormat format, Mat pixels) {
    this.format = format;
    this.pixels = pixels;
  }

  /** Whether the name or the first bytes say PNG, JPEG, TIFF or WebP. */
  public static boolean claims(String name, byte[] head) {
    return EXTENSION.matcher(name).matches() || reader(head).isPresent();
  }

  /** Refuses, with {@link UnusableFile}, whatever a copy could not keep whole. */
  public static ImageFile master(Member file) throws IOException {
    return read(file, true);
  }

  /** Takes whatever can be decoded within the limits. */
  public static ImageFile leak(Member file) throws IOException {
    return read(file, false);
  }

  private static Optional<Function<byte[], ImageFormat>> reader(byte[] bytes) {
    ByteBuffer head = ByteBuffer.wrap(bytes);
    if (startsWith(head, "\u0089PNG\r\n\u001a\n")) {
      return Optional.of(Png::new);
    } else if (startsWith(head, "\u00ff\u00d8\u00ff")) {
      return Optional.of(Jpeg::new);
    } else if (startsWith(head, "II*\0") || startsWith(head, "MM\0*")) {
      return Optional.of(Tiff::new);
    } else if (bytes.length >= 12
        && startsWith(head, "RIFF")
        && startsWith(head.slice(8, 4), "WEBP")) {
      return Optional.of(WebP::new);
    }
    return Optional.empty();
  }

  static boolean startsWith(ByteBuffer data, String latin1) {
    return data.limit() >= latin1.length()
        && data.slice(0, latin1.length()).equals(StandardCharsets.ISO_8859_1.encode(latin1));
  }

  private static ImageFormat format(Member file, byte[] bytes) {
    ByteBuffer head = ByteBuffer.wrap(bytes);
    if (startsWith(head, "II+\0") || startsWith(head, "MM\0+")) {
      throw file.unusable("it is a BigTIFF file; save it as an ordinary TIFF or as PNG");
    }
    Function<byte[], ImageFormat> reader =
        startsWith(head, "BM") && bytes.length > 26 && bytes[17] == 0
            ? Bmp::read
            : reader(bytes)
                .orElseThrow(
                    () ->
                        file.unusable("it is not a PNG, JPEG, TIFF or WebP image; save it as one"));
    try {
      return reader.apply(bytes);
    } catch (IndexOutOfBoundsException | IllegalArgumentException | BufferUnderflowException e) {
      throw file.unusable("the image is damaged or cut short; copy or save it again");
    }
  }

  private static ImageFile read(Member file, boolean asMaster) throws IOException {
    byte[] bytes = file.bytes();
    ImageFormat format = format(file, bytes);
    long width = format.width();
    long height = format.height();
    if (width > MAX_SIDE || height > MAX_SIDE || width * height > MAX_PIXELS) {
      throw file.unusable(
          "it has %s by %s pixels, and the limit is %s megapixels and %s on a side; scale it down or cut it up"
              .formatted(width, height, MAX_PIXELS / 1_000_000, MAX_SIDE));
    }
    Optional<String> refusal = format.refusal();
    if (asMaster && refusal.isPresent()) {
      throw file.unusable(refusal.get());
    }
    String damaged = "the " + format.name() + " image is damaged; copy or save it again";
    if (width < 1 || height < 1) {
      throw file.unusable(damaged);
    }
    Mat pixels;
    try {
      pixels = format.decode(bytes);
    } catch (CvException e) {
      throw file.unusable(refusal.orElse(damaged));
    }
    if (pixels.cols() != width
        || pixels.rows() != height
        || pixels.channels() == 2
        || pixels.channels() > 4
        || (pixels.depth() != CvType.CV_8U && pixels.depth() != CvType.CV_16U)) {
      pixels.release();
      throw file.unusable(refusal.orElse(damaged));
    }
    return new ImageFile(format, pixels);
  }

  /**
   * As stored, before any orientation: grey, BGR or BGRA, in 8 or 16 bits. Valid until {@link
   * #close}.
   */
  public Mat pixels() {
    return pixels;
  }

  /** How a viewer turns the pixels, as EXIF numbers it from 1 to 8. */
  public int orientation() {
    return format.orientation();
  }

  public boolean lossless() {
    return format.lossless();
  }

  /**
   * A master's file with other pixels of the same size and type. Thread-safe, and works after
   * {@link #close}.
   */
  public byte[] encode(Mat changed) {
    return format.encode(changed);
  }

  @Override
  public void close() {
    pixels.release();
  }
}
