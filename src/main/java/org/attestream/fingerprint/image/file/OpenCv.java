package org.attestream.fingerprint.image.file;

import nu.pattern.OpenCV;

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
}
