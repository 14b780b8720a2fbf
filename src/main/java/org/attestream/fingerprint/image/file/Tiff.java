package org.attestream.fingerprint.image.file;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.attestream.fingerprint.image.file.Directory.Tag;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;
import org.opencv.imgcodecs.Imgcodecs;

/** A TIFF file. Its copy is uncompressed if it is, and otherwise LZW. */
final class Tiff implements ImageFormat {
  private static final int SUBFILE_TYPE = 254;
  private static final int WIDTH = 256;
  private static final int HEIGHT = 257;
  private static final int BITS = 258;
  private static final int COMPRESSION = 259;
  private static final int PHOTOMETRIC = 262;
  private static final int SAMPLES = 277;
  private static final int PLANAR = 284;
  private static final int EXTRA_SAMPLES = 338;
  private static final int SAMPLE_FORMAT = 339;
  private static final int UNCOMPRESSED = 1;
  private static final int LZW = 5;
  private static final int MAX_THUMBNAILS = 32;

  /**
   * Descriptions and credits, orientation, resolution, the kind of alpha, XMP, the profile, and
   * GeoTIFF's.
   */
  private static final List<Integer> KEPT =
      List.of(
          269,
          270,
          271,
          272,
          305,
          306,
          315,
          33432,
          Directory.ORIENTATION,
          282,
          283,
          296,
          EXTRA_SAMPLES,
          700,
          34675,
          33550,
          33922,
          34264,
          34735,
          34736,
          34737,
          42112,
          42113);

  private final Map<Integer, Tag> kept = new HashMap<>();
  private final long width;
  private final long height;
  private final int orientation;
  private final boolean compressed;
  private final @Nullable String refusal;

  Tiff(byte[] bytes) {
    Directory page = Directory.first(ByteBuffer.wrap(bytes));
    width = page.value(WIDTH, 0);
    height = page.value(HEIGHT, 0);
    orientation = page.orientation();
    compressed = page.value(COMPRESSION, UNCOMPRESSED) != UNCOMPRESSED;
    refusal = refusal(page);
    page.tags()
        .forEach(
            (number, tag) -> {
              // OpenCV turns "white is zero" round in 8 bits, but not in 16.
              if (KEPT.contains(number)
                  || (number == PHOTOMETRIC && tag.first() == 0 && page.value(BITS, 1) == 16)) {
                kept.put(number, tag.in(ByteOrder.LITTLE_ENDIAN));
              }
            });
  }

  private static @Nullable String refusal(Directory page) {
    long bits = page.value(BITS, 1);
    long samples = page.value(SAMPLES, 1);
    long photometric = page.value(PHOTOMETRIC, 1);
    if (page.value(SAMPLE_FORMAT, 1) != 1 || (bits > 8 && bits != 16)) {
      return "its samples are signed, floating-point, or neither 8 nor 16 bits; save it with"
          + " unsigned samples of 8 or 16 bits";
    }
    boolean colour = (photometric == 2 || photometric == 6) && (samples == 3 || samples == 4);
    if (!colour && !(samples == 1 && photometric <= 3)) {
      return "it is not greyscale, RGB or RGBA; convert it to one of those, or to PNG if it is grey"
          + " with alpha";
    }
    if (colour && bits == 16 && page.value(PLANAR, 1) != 1) {
      return "its 16-bit channels are stored as separate planes; save it interleaved";
    }
    Directory other = page;
    for (int count = 0; other.next() != 0; count++) {
      other = Directory.at(page.file(), other.next());
      if ((other.value(SUBFILE_TYPE, 0) & 1) == 0 || count == MAX_THUMBNAILS) {
        return ImageFile.SEVERAL;
      }
    }
    return null;
  }

  @Override
  public String name() {
    return "TIFF";
  }

  @Override
  public long width() {
    return width;
  }

  @Override
  public long height() {
    return height;
  }

  @Override
  public int orientation() {
    return orientation;
  }

  @Override
  public boolean lossless() {
    return true;
  }

  @Override
  public Optional<String> refusal() {
    return Optional.ofNullable(refusal);
  }

  /**
   * The decoder would turn the image and multiply its colours by alpha, so it is told that both are
   * done.
   */
  @Override
  public Mat decode(byte[] bytes) {
    if (orientation == 1 && !kept.containsKey(EXTRA_SAMPLES)) {
      return OpenCv.decode(bytes);
    }
    Map<Integer, Tag> done = new HashMap<>(Map.of(Directory.ORIENTATION, Tag.ofShort(1)));
    if (kept.containsKey(EXTRA_SAMPLES)) {
      done.put(EXTRA_SAMPLES, Tag.ofShort(1));
    }
    return OpenCv.decode(Directory.first(ByteBuffer.wrap(bytes)).with(done));
  }

  @Override
  public byte[] encode(Mat pixels) {
    byte[] plain =
        OpenCv.encode(
            ".tiff", pixels, Imgcodecs.IMWRITE_TIFF_COMPRESSION, compressed ? LZW : UNCOMPRESSED);
    return Directory.first(ByteBuffer.wrap(plain)).with(kept);
  }
}
