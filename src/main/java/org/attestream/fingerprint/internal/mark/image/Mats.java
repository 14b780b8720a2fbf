package org.attestream.fingerprint.internal.mark.image;

import java.util.ArrayList;
import java.util.List;
import org.opencv.core.Mat;

/** Releases the native memory of the matrices given to it. */
final class Mats implements AutoCloseable {
  private final List<Mat> owned = new ArrayList<>();

  <M extends Mat> M own(M mat) {
    owned.add(mat);
    return mat;
  }

  Mat empty() {
    return own(new Mat());
  }

  @Override
  public void close() {
    owned.forEach(Mat::release);
  }
}
