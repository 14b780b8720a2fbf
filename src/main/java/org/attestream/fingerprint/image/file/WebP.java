package org.attestream.fingerprint.image.file;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.opencv.core.Mat;
import org.opencv.imgcodecs.Imgcodecs;

/** A WebP file, lossy or lossless. */
final class WebP implements ImageFormat {
  private static final int LOSSY_QUALITY = 100;

  /** OpenCV takes any quality above 100 to mean lossless. */
  private static final int LOSSLESS_QUALITY = 101;

  private static final int ALPHA_FLAG = 0x10;
  private static final Map<String, Integer> KEPT_FLAGS =
      Map.of("ICCP", 0x20, "EXIF", 0x08, "XMP ", 0x04);
  private static final List<String> ORDER =
      List.of("VP8X", "ICCP", "ALPH", "VP8 ", "VP8L", "EXIF", "XMP ");

  private final Map<String, ByteBuffer> kept = new HashMap<>();
  private final long width;
  private final long height;
  private final boolean lossless;
  private final boolean animated;

  WebP(byte[] bytes) {
    Map<String, ByteBuffer> chunks = chunks(bytes);
    ByteBuffer extended = chunks.get("VP8X");
    ByteBuffer exact = chunks.get("VP8L");
    ByteBuffer lossy = chunks.get("VP8 ");
    if (extended != null) {
      width = (extended.getInt(4) & 0xFFFFFF) + 1L;
      height = (extended.getInt(6) >>> 8) + 1L;
    } else if (exact != null) {
      width = (exact.getInt(1) & 0x3FFF) + 1L;
      height = ((exact.getInt(1) >> 14) & 0x3FFF) + 1L;
    } else {
      width = lossy == null ? 0 : lossy.getShort(6) & 0x3FFF;
      height = lossy == null ? 0 : lossy.getShort(8) & 0x3FFF;
    }
    lossless = exact != null;
    animated = chunks.containsKey("ANIM");
    chunks.forEach(
        (type, data) -> {
          if (KEPT_FLAGS.containsKey(type)) {
            kept.put(type, ByteBuffer.allocate(data.limit()).put(data).flip());
          }
        });
  }

  private static Map<String, ByteBuffer> chunks(byte[] bytes) {
    ByteBuffer file = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    Map<String, ByteBuffer> chunks = new HashMap<>();
    long end = 8 + Integer.toUnsignedLong(file.getInt(4));
    for (int at = 12; at + 8 <= end; ) {
      int length = file.getInt(at + 4);
      ByteBuffer data = file.slice(at + 8, length).order(ByteOrder.LITTLE_ENDIAN);
      String type = new String(bytes, at, 4, StandardCharsets.US_ASCII);
      if (ORDER.contains(type) || type.equals("ANIM")) {
        chunks.putIfAbsent(type, data);
      }
      at += 8 + length + (length & 1);
    }
    return chunks;
  }

  @Override
  public String name() {
    return "WebP";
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
    ByteBuffer exif = kept.get("EXIF");
    return exif == null ? 1 : Directory.exifOrientation(exif);
  }

  @Override
  public boolean lossless() {
    return lossless;
  }

  @Override
  public Optional<String> refusal() {
    return animated ? Optional.of(ImageFile.SEVERAL) : Optional.empty();
  }

  @Override
  public byte[] encode(Mat pixels) {
    byte[] plain =
        OpenCv.encode(
            ".webp",
            pixels,
            Imgcodecs.IMWRITE_WEBP_QUALITY,
            lossless ? LOSSLESS_QUALITY : LOSSY_QUALITY);
    if (kept.isEmpty()) {
      return plain;
    }
    Map<String, ByteBuffer> chunks = chunks(plain);
    chunks.putAll(kept);
    int flags =
        KEPT_FLAGS.entrySet().stream()
                .filter(flag -> kept.containsKey(flag.getKey()))
                .mapToInt(Map.Entry::getValue)
                .sum()
            | (pixels.channels() == 4 ? ALPHA_FLAG : 0);
    chunks.put(
        "VP8X",
        ByteBuffer.allocate(11)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(0, flags)
            .putInt(4, pixels.cols() - 1)
            .putInt(7, pixels.rows() - 1)
            .limit(10));
    int size =
        12 + chunks.values().stream().mapToInt(data -> 8 + data.limit() + (data.limit() & 1)).sum();
    ByteBuffer file =
        ByteBuffer.allocate(size)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put(plain, 0, 12)
            .putInt(4, size - 8);
    for (String type : ORDER) {
      ByteBuffer data = chunks.get(type);
      if (data != null) {
        file.put(type.getBytes(StandardCharsets.US_ASCII))
            .putInt(data.limit())
            .put(data.duplicate())
            .put(new byte[data.limit() & 1]);
      }
    }
    return file.array();
  }
}
