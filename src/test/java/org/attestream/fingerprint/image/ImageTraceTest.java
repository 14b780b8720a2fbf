package org.attestream.fingerprint.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.attestream.fingerprint.image.ImageCopyTest.SCHEME;
import static org.attestream.fingerprint.image.ImageCopyTest.copy;
import static org.attestream.fingerprint.image.ImageCopyTest.key;
import static org.attestream.fingerprint.image.ImageCopyTest.member;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.Trace;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.fingerprint.archive.Member;
import org.junit.jupiter.api.Test;

class ImageTraceTest {
  private static final byte[] MASTER = Photo.generated(321, 240, 1).save(".png");

  private static List<Candidate> pool(int size) {
    return IntStream.range(0, size)
        .mapToObj(n -> new Candidate(String.valueOf(n), key(n), id -> id != 99))
        .toList();
  }

  static Trace trace(List<Member> masters, byte[]... leaks) throws IOException {
    return SCHEME.trace(
        masters, pool(10), Arrays.stream(leaks).map(leak -> member(0, leak)).toList(), 1e-6);
  }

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
  void theMarkSurvivesInLossyAndTinyCopies() throws IOException {
    for (byte[] master :
        List.of(Photo.open(MASTER).save(".jpg"), Photo.generated(24, 24, 1).save(".png"))) {
      assertThat(trace(List.of(member(0, master)), copy(master, 4)).accused()).containsExactly("4");
    }
  }

  @Test
  void theMasterAnOutsidersCopyAndAnotherPictureAccuseNobody() throws IOException {
    List<Member> masters = List.of(member(0, MASTER));
    for (byte[] leak : List.of(MASTER, copy(MASTER, 77))) {
      Trace trace = trace(masters, leak);
      assertThat(trace.ranking()).hasSize(10);
      assertThat(trace.accused()).isEmpty();
    }
    for (Photo other : List.of(Photo.generated(321, 240, 2), Photo.generated(1, 1, 2))) {
      assertThat(trace(masters, copy(other.save(".png"), 1)).matched().found()).isZero();
    }
  }

  @Test
  void aPictureCountsOnlyAgainstThoseWhoReceivedADatasetWithIt() throws IOException {
    byte[] leak = copy(MASTER, 2);
    assertThat(trace(List.of(member(99, MASTER)), leak).ranking()).isEmpty();
    assertThat(
            trace(List.of(member(99, MASTER), member(5, Photo.open(MASTER).save(".tif"))), leak)
                .accused())
        .containsExactly("2");
  }

  @Test
  void anUnreadableLeakIsPassedOverUnlessItIsAlone() throws IOException {
    List<Member> masters = List.of(member(0, MASTER));
    assertThat(trace(masters, new byte[99], copy(MASTER, 2)).accused()).containsExactly("2");
    assertThatThrownBy(() -> trace(masters, new byte[99])).isInstanceOf(UnusableFile.class);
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
