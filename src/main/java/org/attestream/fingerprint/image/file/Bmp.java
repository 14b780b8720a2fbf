package org.attestream.fingerprint.image.file;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import org.opencv.core.Mat;

/** A bitmap, which some screenshot tools save. Only a leak can be one. */
record Bmp(long width, long height) implements ImageFormat {
  private static final int OLDEST_HEADER = 12;

  static Bmp read(byte[] bytes) {
    ByteBuffer file = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    return file.getInt(14) == OLDEST_HEADER
        ? new Bmp(file.getChar(18), file.getChar(20))
        : new Bmp(file.getInt(18), Math.abs((long) file.getInt(22)));
  }

  @Override
  public String name() {
    return "BMP";
  }

  @Override
  public int orientation() {
    return 1;
  }

  @Override
  public boolean lossless() {
    return true;
  }

  @Override
  public Optional<String> refusal() {
    return Optional.of("BMP files are not marked; save it as PNG");
  }

  @Override
  public byte[] encode(Mat pixels) {
    throw new IllegalStateException("a bitmap is never a master");
  }
}
