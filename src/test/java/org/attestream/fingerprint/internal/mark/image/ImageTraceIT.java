package org.attestream.fingerprint.internal.mark.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.attestream.fingerprint.internal.mark.image.ImageCopyTest.SCHEME;
import static org.attestream.fingerprint.internal.mark.image.ImageCopyTest.copy;
import static org.attestream.fingerprint.internal.mark.image.ImageCopyTest.member;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.attestream.fingerprint.Trace;
import org.attestream.fingerprint.archive.Member;
import org.junit.jupiter.api.Test;

class ImageTraceIT extends ImageTraceFixture {
  @Test
  void aMirroredTurnedCropIsFoundAmongManyMasters() throws IOException {
    List<Member> masters =
        IntStream.range(0, 12)
            .mapToObj(n -> member(n, Photo.generated(321, 240, n).save(".png")))
            .toList();
    Random random = new Random(1);
    Trace trace =
        trace(
            masters,
            Photo.open(copy(masters.get(7).bytes(), 3))
                .crop(0.4, random)
                .mirror()
                .rotate(random)
                .save(".jpg"));
    assertThat(trace.accused()).containsExactly("3");
    assertThat(trace.matched().masters()).containsExactly(7L);
  }

  @Test
  void innocentScoresAreStandardNormal() throws IOException {
    byte[] leak = Photo.open(copy(MASTER, -1)).crop(0.5, new Random(1)).save(".jpg");
    double[] scores =
        SCHEME
            .trace(List.of(member(0, MASTER)), pool(1000), List.of(member(0, leak)), 1e-6)
            .ranking()
            .stream()
            .mapToDouble(Trace.Ranked::score)
            .toArray();
    assertThat(Arrays.stream(scores).average().orElseThrow()).isBetween(-0.1, 0.1);
    assertThat(Arrays.stream(scores).map(z -> z * z).average().orElseThrow()).isBetween(0.86, 1.14);
  }
}
