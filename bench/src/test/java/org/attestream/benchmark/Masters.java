package org.attestream.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Random;
import java.util.stream.Stream;
import org.attestream.fingerprint.Mark;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.image.file.OpenCv;
import org.attestream.internal.io.Parallel;
import org.attestream.record.Json;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgcodecs.Imgcodecs;
import org.opencv.imgproc.Imgproc;

/** Made-up datasets, so that the benchmarks need no download. */
final class Masters {
  static final Mark POSITIONS =
      mark(
          "{\"type\":\"table\",\"columns\":[{\"name\":\"LAT\",\"sigma\":\"0.0005\"},{\"name\":\"LON\",\"sigma\":\"0.0005\"}]}");

  private Masters() {}

  static Mark mark(String json) {
    return Mark.parse(Json.parse(json.getBytes(UTF_8)));
  }

  static MarkKey key(int consumer) {
    return MarkKey.derive(new byte[32], "consumer " + consumer);
  }

  /** Ships' position reports, with the columns of public AIS data: about 115 bytes a row. */
  static Master table(Path folder, int id, int rows) throws IOException {
    Path file = folder.resolve("positions-" + id + ".csv");
    Random random = new Random(id);
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write(
          "MMSI,BaseDateTime,LAT,LON,SOG,COG,Heading,VesselName,IMO,CallSign,VesselType,Status,Length,Width,Draft,Cargo\n");
      for (int row = 0; row < rows; row++) {
        int ship = random.nextInt(5_000);
        out.write(
            String.join(
                    ",",
                    "" + (367_000_000 + ship),
                    Instant.ofEpochSecond(1_700_000_000L + 86_400L * id + row).toString(),
                    decimal(4_000_000 + random.nextInt(100_000), 5),
                    decimal(-7_400_000 - random.nextInt(100_000), 5),
                    decimal(random.nextInt(250), 1),
                    decimal(random.nextInt(3_600), 1),
                    "" + random.nextInt(360),
                    ship % 20 == 0 ? "\"STAR, NO. " + ship + "\"" : "HARBOUR STAR " + ship,
                    "IMO" + (9_000_000 + ship),
                    "WD" + ship,
                    "" + (30 + ship % 60),
                    "0",
                    "" + ship % 300,
                    "" + ship % 40,
                    decimal(ship % 150, 1),
                    ship % 3 == 0 ? "" : "70")
                + "\n");
      }
    }
    return Master.of(id, file);
  }

  /** Fills the folder with such tables, and returns it. */
  static Path shards(Path folder, int count, int rows) throws IOException {
    Parallel.inOrder(count, Parallel.CORES, id -> table(folder, id, rows), (id, master) -> {});
    return folder;
  }

  private static String decimal(int digits, int scale) {
    return BigDecimal.valueOf(digits, scale).toPlainString();
  }

  /** 4000 by 3000 pixels, with detail at every scale as a photograph has. */
  static Master picture(Path folder, String extension) throws IOException {
    OpenCv.load();
    Core.setRNGSeed(1);
    Size size = new Size(4000, 3000);
    Mat sum = new Mat(size, CvType.CV_16SC3, Scalar.all(128));
    Mat layer = new Mat();
    for (int width = 8; width <= size.width; width *= 2) {
      layer.create(width * 3 / 4, width, CvType.CV_16SC3);
      Core.randn(layer, 0, 60 / Math.pow(width, 0.35));
      Imgproc.resize(layer, layer, size, 0, 0, Imgproc.INTER_CUBIC);
      Core.add(sum, layer, sum);
    }
    sum.convertTo(layer, CvType.CV_8UC3);
    MatOfByte bytes = new MatOfByte();
    Imgcodecs.imencode(extension, layer, bytes);
    Path file = Files.write(folder.resolve("picture" + extension), bytes.toArray());
    Stream.of(sum, layer, bytes).forEach(Mat::release);
    return Master.of(0, file);
  }
}
