package org.attestream.fingerprint.image.file;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.opencv.core.Mat;
import org.opencv.imgcodecs.Imgcodecs;

/** A JPEG file. */
final class Jpeg implements ImageFormat {
  /** The master's own tables would round the mark away again, so a copy is saved more finely. */
  private static final int QUALITY = 95;

  private static final int APP0 = 0xE0;
  private static final int APP1 = 0xE1;
  private static final int APP2 = 0xE2;
  private static final int APP13 = 0xED;
  private static final int COMMENT = 0xFE;
  private static final int END = 0xD9;

  private final ByteArrayOutputStream kept = new ByteArrayOutputStream();
  private int width;
  private int height;
  private int precision;
  private int components;
  private int sampling;
  private int orientation = 1;
  private boolean ended;

  Jpeg(byte[] bytes) {
    ByteBuffer file = ByteBuffer.wrap(bytes);
    for (int at = 2; !ended && at + 1 < bytes.length; ) {
      int marker = bytes[at + 1] & 0xFF;
      // Within coded data, 0xFF is followed only by a stuffed zero, padding or a restart.
      if (bytes[at] != (byte) 0xFF
          || marker <= 1
          || marker == 0xFF
          || (marker >= 0xD0 && marker <= 0xD8)) {
        at++;
      } else if (marker == END) {
        ended = true;
      } else if (at + 4 > bytes.length || at + 2 + file.getChar(at + 2) > bytes.length) {
        break;
      } else {
        int length = file.getChar(at + 2);
        if (read(marker, file.slice(at + 4, length - 2))) {
          kept.write(bytes, at, length + 2);
        }
        at += length + 2;
      }
    }
  }

  /** Notes what a segment says, and returns whether a copy keeps it. */
  private boolean read(int marker, ByteBuffer data) {
    if (marker >> 4 == 0xC
        && marker != 0xC4
        && marker != 0xC8
        && marker != 0xCC
        && precision == 0) {
      precision = data.get(0);
      height = data.getChar(1);
      width = data.getChar(3);
      components = data.get(5);
      sampling = data.get(7);
    } else if (marker == APP1 && ImageFile.startsWith(data, "Exif\0\0")) {
      orientation = Directory.exifOrientation(data);
    }
    return marker == APP0
        || marker == APP1
        || marker == APP13
        || marker == COMMENT
        || (marker == APP2 && ImageFile.startsWith(data, "ICC_PROFILE"));
  }

  @Override
  public String name() {
    return "JPEG";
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
    return false;
  }

  @Override
  public Optional<String> refusal() {
    if (!ended) {
      return Optional.of(ImageFile.CUT_SHORT);
    }
    return precision == 8 && (components == 1 || components == 3)
        ? Optional.empty()
        : Optional.of(
            "it is CMYK or has 12 bits; save it as an 8-bit RGB or greyscale JPEG, or as PNG");
  }

  @Override
  public byte[] encode(Mat pixels) {
    int chroma =
        switch (sampling) {
          case 0x22 -> Imgcodecs.IMWRITE_JPEG_SAMPLING_FACTOR_420;
          case 0x21 -> Imgcodecs.IMWRITE_JPEG_SAMPLING_FACTOR_422;
          default -> Imgcodecs.IMWRITE_JPEG_SAMPLING_FACTOR_444;
        };
    byte[] plain =
        OpenCv.encode(
            ".jpg",
            pixels,
            Imgcodecs.IMWRITE_JPEG_QUALITY,
            QUALITY,
            Imgcodecs.IMWRITE_JPEG_SAMPLING_FACTOR,
            chroma);
    // The encoder's own JFIF segment gives way to the master's segments.
    int rest =
        kept.size() > 0 && (plain[3] & 0xFF) == APP0 ? 4 + ByteBuffer.wrap(plain).getChar(4) : 2;
    return ByteBuffer.allocate(2 + kept.size() + plain.length - rest)
        .put(plain, 0, 2)
        .put(kept.toByteArray())
        .put(plain, rest, plain.length - rest)
        .array();
  }
}
