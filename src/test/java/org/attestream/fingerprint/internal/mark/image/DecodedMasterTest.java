package org.attestream.fingerprint.internal.mark.image;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.attestream.fingerprint.archive.Member;
import org.junit.jupiter.api.Test;
import org.opencv.core.Mat;

class DecodedMasterTest {
  private static Member picture(long seed) {
    return ImageCopyTest.member(0, Photo.generated(17, 13, seed).save(".png"));
  }

  private static void evictAll() throws IOException {
    for (int seed = 100; seed < 105; seed++) {
      DecodedMaster.of(picture(seed)).close();
    }
  }

  @Test
  void evictedPixelsAreReleasedOnlyWhenTheirLastUserIsDone() throws IOException {
    Mat pixels;
    try (DecodedMaster inUse = DecodedMaster.of(picture(1))) {
      pixels = inUse.file().pixels();
      evictAll();
      assertThat(pixels.empty()).isFalse();
    }
    assertThat(pixels.empty()).isTrue();
  }

  @Test
  void aNewMasterStaysDecodedHoweverOftenOthersWereUsedUntilItIsEvicted() throws IOException {
    for (int use = 0; use < 80; use++) {
      DecodedMaster.of(picture(10 + use % 4)).close();
    }
    DecodedMaster first = DecodedMaster.of(picture(2));
    first.close();
    try (DecodedMaster second = DecodedMaster.of(picture(2))) {
      assertThat(second).isSameAs(first);
    }
    assertThat(first.file().pixels().empty()).isFalse();

    evictAll();

    assertThat(first.file().pixels().empty()).isTrue();
  }
}
