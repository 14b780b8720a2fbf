package org.attestream.fingerprint.image.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.awt.image.BufferedImage;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.WritableRaster;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;
import javax.imageio.ImageIO;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.fingerprint.archive.Member;
import org.attestream.fingerprint.image.file.Directory.Tag;
import org.attestream.record.Hash;
import org.junit.jupiter.api.Test;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgcodecs.Imgcodecs;

/** The JDK's own codecs write the masters and read the copies, as a second opinion. */
class ImageFileTest {
  private static final byte[] PROFILE = ICC_Profile.getInstance(ColorSpace.CS_sRGB).getData();
  private static final byte[] EXIF_6 =
      HexFormat.of().parseHex("4d4d002a000000080001011200030000000100060000" + "00000000");

  private static Member member(byte[] bytes) {
    return new Member(0, "picture", Hash.sha256(bytes), () -> bytes);
  }

  private static byte[] made(String format, int channels, int bits) throws IOException {
    boolean alpha = channels % 2 == 0;
    ComponentColorModel model =
        new ComponentColorModel(
            ColorSpace.getInstance(channels < 3 ? ColorSpace.CS_GRAY : ColorSpace.CS_sRGB),
            alpha,
            false,
            alpha ? Transparency.TRANSLUCENT : Transparency.OPAQUE,
            bits == 8 ? DataBuffer.TYPE_BYTE : DataBuffer.TYPE_USHORT);
    WritableRaster raster = model.createCompatibleWritableRaster(37, 23);
    raster.setPixels(
        0, 0, 37, 23, new Random(channels).ints(37L * 23 * channels, 1, 1 << bits).toArray());
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    assertThat(ImageIO.write(new BufferedImage(model, raster, false, null), format, out)).isTrue();
    return out.toByteArray();
  }

  private static int[] samples(byte[] file) throws IOException {
    return ImageIO.read(new ByteArrayInputStream(file))
        .getRaster()
        .getPixels(0, 0, 37, 23, (int[]) null);
  }

  private static byte[] recoded(byte[] bytes) throws IOException {
    try (ImageFile file = ImageFile.master(member(bytes))) {
      return file.encode(file.pixels());
    }
  }

  private static int orientation(byte[] bytes) throws IOException {
    try (ImageFile file = ImageFile.master(member(bytes))) {
      return file.orientation();
    }
  }

  private static byte[] inserted(byte[] file, int at, byte[]... parts) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(file, 0, at);
    List.of(parts).forEach(out::writeBytes);
    out.write(file, at, file.length - at);
    return out.toByteArray();
  }

  private static byte[] pngChunk(String type, byte[] data) {
    byte[] chunk =
        ByteBuffer.allocate(data.length + 12)
            .putInt(data.length)
            .put(type.getBytes(UTF_8))
            .put(data)
            .array();
    CRC32 checksum = new CRC32();
    checksum.update(chunk, 4, data.length + 4);
    return ByteBuffer.wrap(chunk).putInt(data.length + 8, (int) checksum.getValue()).array();
  }

  private static byte[] jpegSegment(int marker, String prefix, byte[] data) {
    int length = 2 + prefix.length() + data.length;
    return ByteBuffer.allocate(length + 2)
        .putChar((char) (0xFF00 | marker))
        .putChar((char) length)
        .put(prefix.getBytes(UTF_8))
        .put(data)
        .array();
  }

  private static byte[] webp(int quality) throws IOException {
    try (ImageFile png = ImageFile.master(member(made("png", 4, 8)))) {
      return OpenCv.encode(".webp", png.pixels(), Imgcodecs.IMWRITE_WEBP_QUALITY, quality);
    }
  }

  @Test
  void everyLosslessLayoutComesBackSampleForSample() throws IOException {
    for (String format : List.of("png", "tiff")) {
      for (int channels : format.equals("png") ? List.of(1, 2, 3, 4) : List.of(1, 3, 4)) {
        for (int bits : List.of(8, 16)) {
          byte[] master = made(format, channels, bits);
          assertThat(samples(recoded(master)))
              .as("%s, %s channels of %s bits", format, channels, bits)
              .isEqualTo(samples(master));
        }
      }
    }
  }

  @Test
  void aTransparentGreyBecomesAlpha() throws IOException {
    byte[] opaque = made("png", 1, 8);
    int[] greys = samples(opaque);
    int[] copy =
        samples(recoded(inserted(opaque, 33, pngChunk("tRNS", new byte[] {0, (byte) greys[0]}))));
    assertThat(copy)
        .isEqualTo(
            IntStream.of(greys)
                .flatMap(grey -> IntStream.of(grey, grey == greys[0] ? 0 : 255))
                .toArray());
  }

  @Test
  void pngAndJpegKeepProfileAndOrientation() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    packed.writeBytes("own\0\0".getBytes(UTF_8));
    try (OutputStream out = new DeflaterOutputStream(packed)) {
      out.write(PROFILE);
    }
    byte[] chunk = pngChunk("iCCP", packed.toByteArray());
    byte[] png = recoded(inserted(made("png", 3, 8), 33, chunk, pngChunk("eXIf", EXIF_6)));
    assertThat(png).containsSequence(chunk);
    byte[] segment = jpegSegment(0xE2, "ICC_PROFILE\0\1\1", PROFILE);
    byte[] jpeg =
        recoded(inserted(made("jpeg", 3, 8), 20, jpegSegment(0xE1, "Exif\0\0", EXIF_6), segment));
    assertThat(jpeg).containsSequence(segment);
    for (byte[] copy : List.of(png, jpeg)) {
      assertThat(orientation(copy)).isEqualTo(6);
      assertThat(samples(copy)).hasSize(37 * 23 * 3);
    }
    assertThat(samples(recoded(made("jpeg", 1, 8)))).hasSize(37 * 23);
  }

  @Test
  void tiffKeepsProfileAndOrientationWithoutTurningItsPixels() throws IOException {
    byte[] plain = made("tiff", 3, 8);
    byte[] copy =
        recoded(
            Directory.first(ByteBuffer.wrap(plain))
                .with(
                    Map.of(
                        274,
                        Tag.ofShort(6),
                        34675,
                        new Tag(7, PROFILE.length, ByteBuffer.wrap(PROFILE)))));
    assertThat(orientation(copy)).isEqualTo(6);
    assertThat(copy).containsSequence(PROFILE);
    assertThat(samples(copy)).isEqualTo(samples(plain));
  }

  @Test
  void webpKeepsItsKindAlphaAndOrientation() throws IOException {
    for (int quality : List.of(80, 101)) {
      byte[] plain = webp(quality);
      byte[] master =
          inserted(
              plain,
              plain.length,
              ByteBuffer.allocate(8)
                  .order(ByteOrder.LITTLE_ENDIAN)
                  .put("EXIF".getBytes(UTF_8))
                  .putInt(EXIF_6.length)
                  .array(),
              EXIF_6);
      ByteBuffer.wrap(master).order(ByteOrder.LITTLE_ENDIAN).putInt(4, master.length - 8);
      try (ImageFile before = ImageFile.master(member(master));
          ImageFile after = ImageFile.master(member(recoded(master)))) {
        assertThat(after.orientation()).isEqualTo(6);
        assertThat(after.lossless()).isEqualTo(quality > 100);
        assertThat(after.pixels().type()).isEqualTo(CvType.CV_8UC4);
        Mat difference = new Mat();
        Core.absdiff(before.pixels(), after.pixels(), difference);
        double[] sums = Core.sumElems(difference).val;
        assertThat(quality > 100 ? Arrays.stream(sums).sum() : sums[3]).isZero();
      }
    }
  }

  @Test
  void whatACopyCouldNotKeepIsRefusedByName() throws IOException {
    byte[] huge = made("png", 3, 8);
    ByteBuffer.wrap(huge).putInt(16, 20_000).putInt(20, 20_000);
    byte[] jpeg = made("jpeg", 3, 8);
    Map.of(
            "100 megapixels",
            huge,
            "cut short",
            Arrays.copyOf(jpeg, jpeg.length - 40),
            "several frames",
            inserted(made("png", 3, 8), 33, pngChunk("acTL", new byte[8])),
            "not a PNG",
            "a,b\n1,2\n".getBytes(UTF_8),
            "save it as PNG",
            made("bmp", 3, 8),
            "grey with alpha",
            made("tiff", 2, 8))
        .forEach(
            (cause, bytes) ->
                assertThatThrownBy(() -> recoded(bytes))
                    .isInstanceOf(UnusableFile.class)
                    .hasMessageContaining(cause));
    try (ImageFile leak = ImageFile.leak(member(made("bmp", 3, 8)))) {
      assertThat(leak.pixels().cols()).isEqualTo(37);
    }
  }

  @Test
  void damagedFilesAreReadOrRefusedAndNeverCrash() throws IOException {
    Random random = new Random(1);
    int refused = 0;
    for (byte[] whole :
        List.of(made("png", 2, 8), made("jpeg", 3, 8), made("tiff", 4, 8), webp(80), webp(101))) {
      for (int i = 0; i < 100; i++) {
        byte[] damaged =
            Arrays.copyOf(whole, i % 4 == 0 ? 1 + random.nextInt(whole.length) : whole.length);
        damaged[random.nextInt(Math.min(damaged.length, 200))] = (byte) random.nextInt();
        try {
          assertThat(recoded(damaged)).isNotEmpty();
        } catch (UnusableFile e) {
          assertThat(e).hasMessageContaining("picture");
          refused++;
        }
      }
    }
    assertThat(refused).isGreaterThan(125);
  }
}
