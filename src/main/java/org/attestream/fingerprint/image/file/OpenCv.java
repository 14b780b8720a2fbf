package org.attestream.fingerprint.image.file;

import nu.pattern.OpenCV;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.core.MatOfInt;
import org.opencv.imgcodecs.Imgcodecs;

/** Loads the native library, which takes a while, when an image is first touched. */
public final class OpenCv {
  private static boolean loaded;

  private OpenCv() {}

  public static synchronized void load() {
    if (!loaded) {
      OpenCV.loadLocally();
      loaded = true;
    }
  }

  /** The pixels as stored; empty if the bytes are damaged. */
  static Mat decode(byte[] bytes) {
    load();
    MatOfByte encoded = new MatOfByte(bytes);
    try {
      return Imgcodecs.imdecode(encoded, Imgcodecs.IMREAD_UNCHANGED);
    } finally {
      encoded.release();
    }
  }

  static byte[] encode(String extension, Mat pixels, int... options) {
    MatOfByte encoded = new MatOfByte();
    MatOfInt settings = new MatOfInt(options);
    try {
      if (!Imgcodecs.imencode(extension, pixels, encoded, settings)) {
        throw new IllegalStateException("OpenCV could not write a " + extension + " image");
      }
      return encoded.toArray();
    } finally {
      encoded.release();
      settings.release();
    }
  }
}
