package org.attestream.fingerprint.image.file;

import java.util.Optional;
import org.opencv.core.Mat;

/**
 * What an image file says around its pixels. Reading one decodes nothing, and runs off the end of
 * damaged bytes with an unchecked exception, which {@link ImageFile} turns into a message.
 */
sealed interface ImageFormat permits Png, Jpeg, Tiff, WebP, Bmp {
  String name();

  long width();

  long height();

  /** As EXIF numbers it, from 1 to 8. */
  int orientation();

  boolean lossless();

  /**
   * Why a copy could not keep all that the file holds, and what to do. A leak may still be read.
   */
  Optional<String> refusal();

  /** Empty if the bytes are damaged. */
  default Mat decode(byte[] bytes) {
    return OpenCv.decode(bytes);
  }

  /**
   * A file of this format with these pixels, and the original's profile, orientation and credits.
   */
  byte[] encode(Mat pixels);
}
