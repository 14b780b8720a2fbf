package org.attestream.fingerprint.internal.mark.image;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.attestream.record.Hash;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** Reads a decoded image a row at a time, so that it never has to fit in the heap. Thread-safe. */
final class Raster {
  private static final int GRID_PIXELS = 512 * 512;

  /** What can be read, from 0 to 255. The first three show the picture over white. */
  enum Channel {
    LUMA,
    RED,
    BLUE,
    ALPHA,
    LUMA_WITHOUT_ALPHA
  }

  final int channels;

  /** The channels other than alpha. */
  final int colours;

  /** The range of the visible samples. Deep images often use a small part of their 16 bits. */
  final int low;

  final int high;

  private final Mat pixels;
  private final Extent size;
  private final boolean deep;
  private final long visiblePixels;

  /** A buffer for one row's samples. Not thread-safe. */
  final class Row {
    final int[] samples = new int[size.width() * channels];
    private final byte[] bytes = new byte[deep ? 0 : samples.length];
    private final short[] shorts = new short[deep ? samples.length : 0];

    void read(int y) {
      if (deep) {
        pixels.get(y, 0, shorts);
        for (int i = 0; i < shorts.length; i++) {
          samples[i] = shorts[i] & 0xFFFF;
        }
      } else {
        pixels.get(y, 0, bytes);
        for (int i = 0; i < bytes.length; i++) {
          samples[i] = bytes[i] & 0xFF;
        }
      }
    }

    void write(Mat target, int y) {
      if (deep) {
        for (int i = 0; i < shorts.length; i++) {
          shorts[i] = (short) samples[i];
        }
        target.put(y, 0, shorts);
      } else {
        for (int i = 0; i < bytes.length; i++) {
          bytes[i] = (byte) samples[i];
        }
        target.put(y, 0, bytes);
      }
    }

    boolean isVisible(int x) {
      return channels == colours || samples[x * channels + colours] != 0;
    }

    private void digest(MessageDigest digest) {
      ByteBuffer wide = ByteBuffer.allocate(2 * shorts.length);
      wide.asShortBuffer().put(shorts);
      digest.update(wide);
      digest.update(bytes);
    }
  }

  Raster(Mat pixels) {
    this.pixels = pixels;
    size = new Extent(pixels.cols(), pixels.rows());
    channels = pixels.channels();
    colours = channels < 3 ? 1 : 3;
    deep = pixels.depth() == CvType.CV_16U;
    int least = 0xFFFF;
    int most = 0;
    long hidden = 0;
    Row row = row();
    for (int y = 0; (deep || hasAlpha()) && y < size.height(); y++) {
      row.read(y);
      for (int x = 0; x < size.width(); x++) {
        if (!row.isVisible(x)) {
          hidden++;
          continue;
        }
        for (int c = 0; c < colours; c++) {
          least = Math.min(least, row.samples[x * channels + c]);
          most = Math.max(most, row.samples[x * channels + c]);
        }
      }
    }
    visiblePixels = size.area() - hidden;
    // A range under 8 bits would leave no room for a mark of whole steps.
    low = deep ? Math.min(least, 0xFFFF - 255) : 0;
    high = deep ? Math.max(most, low + 255) : 255;
  }

  Row row() {
    return new Row();
  }

  Extent size() {
    return size;
  }

  /** The size at which the mark is drawn and looked for. */
  Extent grid() {
    return size.within(GRID_PIXELS);
  }

  boolean hasAlpha() {
    return channels > colours;
  }

  long visiblePixels() {
    return visiblePixels;
  }

  /** Equal for equal pixels, whatever file they came in. */
  Hash content() {
    MessageDigest digest;
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-256", e);
    }
    digest.update(
        ByteBuffer.allocate(12).putInt(size.width()).putInt(size.height()).putInt(channels).flip());
    Row row = row();
    for (int y = 0; y < size.height(); y++) {
      row.read(y);
      row.digest(digest);
    }
    return new Hash(digest.digest());
  }

  /** Averages by area and without rounding, which would lose a mark weaker than one step. */
  Plane shrink(Extent to, Channel channel) {
    Plane narrow = new Plane(new Extent(to.width(), 1));
    Plane result = new Plane(to);
    float[] line = new float[size.width()];
    Row row = row();
    for (int y = 0; y < size.height(); y++) {
      row.read(y);
      convert(row.samples, channel, line);
      narrow(line, narrow.values);
      double step = (double) to.height() / size.height();
      int cell = (int) (y * step);
      float first = (float) Math.min(step, cell + 1 - y * step);
      int next = Math.min(cell + 1, to.height() - 1);
      for (int x = 0; x < to.width(); x++) {
        result.values[cell * to.width() + x] += first * narrow.values[x];
        result.values[next * to.width() + x] += ((float) step - first) * narrow.values[x];
      }
    }
    return result;
  }

  private static void narrow(float[] line, float[] cells) {
    double step = (double) line.length / cells.length;
    double before = 0;
    double sum = 0;
    int x = 0;
    for (int cell = 0; cell < cells.length; cell++) {
      double end = (cell + 1) * step;
      for (int whole = Math.min((int) end, line.length - 1); x < whole; x++) {
        sum += line[x];
      }
      double upToEnd = sum + (end - x) * line[x];
      cells[cell] = (float) ((upToEnd - before) / step);
      before = upToEnd;
    }
  }

  private void convert(int[] samples, Channel channel, float[] line) {
    float red = channel == Channel.RED ? 1 : channel == Channel.BLUE ? 0 : 0.299f;
    float blue = channel == Channel.BLUE ? 1 : channel == Channel.RED ? 0 : 0.114f;
    float green = 1 - red - blue;
    float scale = 255f / (high - low);
    for (int x = 0, i = 0; x < line.length; x++, i += channels) {
      float value =
          colours == 1
              ? samples[i]
              : blue * samples[i] + green * samples[i + 1] + red * samples[i + 2];
      line[x] = (value - low) * scale;
    }
    for (int x = 0; hasAlpha() && channel != Channel.LUMA_WITHOUT_ALPHA && x < line.length; x++) {
      float alpha = samples[x * channels + colours] / (deep ? 65535f : 255f);
      line[x] = channel == Channel.ALPHA ? 255 * alpha : 255 + (line[x] - 255) * alpha;
    }
  }
}
