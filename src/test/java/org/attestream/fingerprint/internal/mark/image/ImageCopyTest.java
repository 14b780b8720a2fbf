package org.attestream.fingerprint.internal.mark.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.attestream.fingerprint.Mark;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.archive.Member;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.junit.jupiter.api.Test;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.imgcodecs.Imgcodecs;
import org.opencv.imgproc.Imgproc;

class ImageCopyTest {
  static final ImageScheme SCHEME = new ImageScheme(53.5);

  static Member member(long dataset, byte[] bytes) {
    return new Member(dataset, "picture", Hash.sha256(bytes), () -> bytes);
  }

  static MarkKey key(int consumer) {
    return MarkKey.derive(new byte[] {1}, String.valueOf(consumer));
  }

  static byte[] copy(byte[] master, int consumer) throws IOException {
    return SCHEME.mark(member(0, master), key(consumer));
  }

  private static Mat marked(Mat master, Mats mats) throws IOException {
    return mats.own(
        Photo.decode(copy(Photo.encode(master, ".png"), 0), Imgcodecs.IMREAD_UNCHANGED));
  }

  @Test
  void thePsnrIsReachedAfterRoundingAndClipping() throws IOException {
    try (Mats mats = new Mats()) {
      Mat plain = mats.own(Photo.generated(901, 603, 1).pixels());
      Mat saturated = mats.empty();
      Imgproc.threshold(plain, saturated, 128, 255, Imgproc.THRESH_BINARY);
      Mat twelveBits = mats.empty();
      saturated.convertTo(twelveBits, CvType.CV_16U, 4095 / 255.0);

      assertThat(Core.PSNR(plain, marked(plain, mats))).isBetween(53.5, 53.8);
      assertThat(Core.PSNR(saturated, marked(saturated, mats))).isBetween(53.5, 53.8);
      Mat deep = marked(twelveBits, mats);
      assertThat(Core.PSNR(twelveBits, deep, 4095)).isBetween(53.5, 53.8);
      assertThat(Core.norm(deep, Core.NORM_INF)).isEqualTo(4095);
    }
  }

  @Test
  void hiddenPixelsStayAsTheyAreAndLendTheVisibleOnesNoStrength() throws IOException {
    try (Mats mats = new Mats()) {
      Mat master = mats.own(Photo.generated(200, 200, 2).pixels());
      Imgproc.cvtColor(master, master, Imgproc.COLOR_BGR2BGRA);
      Mat hidden = mats.own(master.rowRange(0, 100)).setTo(new Scalar(9, 99, 199, 0));
      Mat copy = marked(master, mats);

      assertThat(Core.norm(mats.own(hidden), mats.own(copy.rowRange(0, 100)))).isZero();
      double meanSquare = Core.norm(master, copy, Core.NORM_L2SQR) / (100 * 200 * 3);
      assertThat(10 * Math.log10(255 * 255 / meanSquare)).isBetween(53.5, 53.8);
    }
  }

  @Test
  void theCopyIsTheGoldenOne() throws IOException {
    Path golden = Path.of("src/test/resources/golden/image-v1");
    try (Mats mats = new Mats()) {
      Mat master = mats.own(Photo.decode(Files.readAllBytes(golden.resolve("master.png")), -1));
      Mat copy = mats.own(Photo.decode(Files.readAllBytes(golden.resolve("copy.png")), -1));
      assertThat(Core.norm(marked(master, mats), copy)).isZero();
    }
  }

  @Test
  void picturesThatAreTooSmallOrFlatAreNamed() throws IOException {
    assertThat(notes(Photo.generated(1, 1, 3))).contains("too small to carry");
    assertThat(notes(Photo.generated(12, 12, 3))).contains("too small to carry");
    assertThat(notes(Photo.generated(64, 64, 3))).contains("too small for a sturdy");
    assertThat(notes(Photo.generated(300, 300, 3).greyWithGamma(0))).contains("too flat");
    assertThat(notes(Photo.generated(300, 300, 3))).doesNotContain("too ");
  }

  private static String notes(Photo photo) throws IOException {
    byte[] master = photo.save(".png");
    assertThat(copy(master, 0)).isNotEmpty();
    return SCHEME.assess(member(0, master)).assessment().notes().toString();
  }

  @Test
  void settingsHaveOneNormalFormAndARange() {
    ObjectNode json = Json.object().put("type", "image");
    assertThat(Mark.parse(json).toJson())
        .hasToString("{\"type\":\"image\",\"version\":1,\"psnr\":\"53.5\"}");
    assertThat(Mark.parse(json.put("psnr", "50.00")).toJson().get("psnr").asText()).isEqualTo("50");
    assertThatThrownBy(() -> Mark.parse(json.put("psnr", "99"))).hasMessageContaining("30 to 60");
  }
}
