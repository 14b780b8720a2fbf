package org.attestream.fingerprint.internal.mark.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.attestream.fingerprint.internal.mark.image.ImageCopyTest.copy;
import static org.attestream.fingerprint.internal.mark.image.ImageCopyTest.member;

import java.io.IOException;
import java.util.List;
import org.attestream.fingerprint.Trace;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.fingerprint.archive.Member;
import org.junit.jupiter.api.Test;

class ImageTraceTest extends ImageTraceFixture {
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
}
