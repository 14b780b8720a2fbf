package org.attestream.fingerprint.image.file;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;

/** A PNG file. A palette cannot hold a mark, so its copy is in full colour. */
final class Png implements ImageFormat {
  private static final int SIGNATURE = 8;
  private static final int HEADER_END = SIGNATURE + 12 + 13;
  private static final int GREY = 0;
  private static final int GREY_AND_ALPHA = 4;

  /** The chunks that stay true whatever the pixels and their layout. */
  private static final Set<String> KEPT =
      Set.of(
          "iCCP", "sRGB", "gAMA", "cHRM", "cICP", "mDCV", "cLLI", "pHYs", "eXIf", "tEXt", "zTXt",
          "iTXt", "tIME");

  private final byte[] header;
  private final ByteArrayOutputStream kept = new ByteArrayOutputStream();
  private int orientation = 1;
  private int transparentGrey = -1;
  private boolean animated;
  private boolean ended;

  Png(byte[] bytes) {
    ByteBuffer file = ByteBuffer.wrap(bytes);
    header = new byte[HEADER_END];
    file.get(header);
    if (!new String(header, 12, 4, StandardCharsets.US_ASCII).equals("IHDR")) {
      throw new IllegalArgumentException("no header");
    }
    for (int at = HEADER_END; !ended && at + 12 <= bytes.length; ) {
      int length = file.getInt(at);
      if (length < 0 || length > bytes.length - at - 12) {
        break;
      }
      String type = new String(bytes, at + 4, 4, StandardCharsets.US_ASCII);
      if (KEPT.contains(type)) {
        kept.write(bytes, at, length + 12);
      }
      if (type.equals("eXIf")) {
        orientation = Directory.exifOrientation(file.slice(at + 8, length));
      } else if (type.equals("tRNS") && colourType() == GREY) {
        transparentGrey = file.getChar(at + 8);
      }
      animated |= type.equals("acTL");
      ended = type.equals("IEND");
      at += length + 12;
    }
  }

  private int colourType() {
    return header[25];
  }

  @Override
  public String name() {
    return "PNG";
  }

  @Override
  public long width() {
    return Integer.toUnsignedLong(ByteBuffer.wrap(header).getInt(16));
  }

  @Override
  public long height() {
    return Integer.toUnsignedLong(ByteBuffer.wrap(header).getInt(20));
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
    return Optional.ofNullable(!ended ? ImageFile.CUT_SHORT : animated ? ImageFile.SEVERAL : null);
  }

  /** OpenCV ignores a transparent shade of grey, and the mark would move pixels on and off it. */
  @Override
  public Mat decode(byte[] bytes) {
    Mat grey = OpenCv.decode(bytes);
    if (transparentGrey < 0 || grey.empty() || grey.channels() != 1) {
      return grey;
    }
    int depth = header[24];
    Mat alpha = new Mat();
    Mat both = new Mat();
    try {
      Core.compare(
          grey,
          new Scalar(depth < 8 ? transparentGrey * (255 / ((1 << depth) - 1)) : transparentGrey),
          alpha,
          Core.CMP_NE);
      alpha.convertTo(alpha, grey.depth(), depth == 16 ? 257 : 1);
      Core.merge(List.of(grey, grey, grey, alpha), both);
      return both;
    } finally {
      grey.release();
      alpha.release();
    }
  }

  @Override
  public byte[] encode(Mat pixels) {
    boolean grey = colourType() == GREY || colourType() == GREY_AND_ALPHA;
    byte[] plain =
        grey && pixels.channels() == 4 ? greyAndAlpha(pixels) : OpenCv.encode(".png", pixels);
    return ByteBuffer.allocate(plain.length + kept.size())
        .put(plain, 0, HEADER_END)
        .put(kept.toByteArray())
        .put(plain, HEADER_END, plain.length - HEADER_END)
        .array();
  }

  /** OpenCV writes no image of two channels. */
  private byte[] greyAndAlpha(Mat pixels) {
    int width = pixels.cols();
    boolean deep = pixels.depth() == CvType.CV_16U;
    int step = deep ? 4 : 2;
    byte[] narrow = new byte[4 * width];
    short[] wide = new short[4 * width];
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(packed)) {
      for (int y = 0; y < pixels.rows(); y++) {
        byte[] line = new byte[1 + step * width];
        // Filter 1 stores each byte's difference from the pixel before.
        ByteBuffer row = ByteBuffer.wrap(line).put((byte) 1);
        int read = deep ? pixels.get(y, 0, wide) : pixels.get(y, 0, narrow);
        for (int x = 0; x < read / (2 * step); x++) {
          if (deep) {
            row.putShort(wide[4 * x + 1]).putShort(wide[4 * x + 3]);
          } else {
            row.put(narrow[4 * x + 1]).put(narrow[4 * x + 3]);
          }
        }
        for (int i = line.length - 1; i > step; i--) {
          line[i] -= line[i - step];
        }
        out.write(line);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    ByteBuffer file =
        ByteBuffer.allocate(HEADER_END + packed.size() + 24).put(header, 0, SIGNATURE);
    chunk(
        file,
        "IHDR",
        ByteBuffer.allocate(13)
            .putInt(width)
            .putInt(pixels.rows())
            .put((byte) (deep ? 16 : 8))
            .put((byte) GREY_AND_ALPHA)
            .array());
    chunk(file, "IDAT", packed.toByteArray());
    chunk(file, "IEND", new byte[0]);
    return file.array();
  }

  private static void chunk(ByteBuffer file, String type, byte[] data) {
    byte[] name = type.getBytes(StandardCharsets.US_ASCII);
    CRC32 checksum = new CRC32();
    checksum.update(name);
    checksum.update(data);
    file.putInt(data.length).put(name).put(data).putInt((int) checksum.getValue());
  }
}
