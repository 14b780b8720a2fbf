package org.attestream.benchmark;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Master;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.imgcodecs.Imgcodecs;

/** Making copies on one thread, beside merely reading and writing the same file. */
final class Marking {
  private Marking() {}

  static void table(Session session) throws Exception {
    Master master = Masters.table(session.newFolder(), 0, session.size(300_000, 1_000_000));
    double megabytes = Files.size(master.path()) / 1e6;
    Fingerprint fingerprint = Masters.POSITIONS.fingerprint();
    Samples ours = new Samples();
    Samples baseline = new Samples();
    for (int i = -2; i < 5; i++) {
      MarkKey key = Masters.key(i);
      double marking =
          Samples.seconds(
              () -> fingerprint.writeCopy(master, key, OutputStream.nullOutputStream()));
      double rewriting = Samples.seconds(() -> rewrite(master.path()));
      if (i >= 0) {
        ours.add(megabytes / marking);
        baseline.add(megabytes / rewriting);
      }
    }
    session.figures.put("table_mark", "MB a second", ours);
    session.figures.put("table_rewrite", "MB a second, with FastCSV", baseline);
    session.figures.atLeast("table_mark_vs_rewrite", 0.5, ours.over(baseline));
  }

  private static void rewrite(Path file) throws IOException {
    try (CsvReader<CsvRecord> in = CsvReader.builder().ofCsvRecord(file);
        CsvWriter out = CsvWriter.builder().build(OutputStream.nullOutputStream())) {
      in.forEach(row -> out.writeRecord(row.getFields()));
    }
  }

  static void image(Session session) throws Exception {
    image(session, ".jpg", "image", session.size(1, 2));
    image(session, ".png", "image_png", session.size(0, 1));
  }

  /** Each sample starts with a master that was never seen, so the work that copies share counts. */
  private static void image(Session session, String extension, String name, int samples)
      throws Exception {
    if (samples == 0) {
      return;
    }
    Master master = Masters.picture(session.newFolder(), extension);
    Samples ours = new Samples();
    Samples baseline = new Samples();
    for (int i = 0; i < samples; i++) {
      Fingerprint fingerprint = Masters.mark("{\"type\":\"image\"}").fingerprint();
      // Bytes after the image's end give the same picture another hash.
      Master fresh =
          Master.of(i, Files.write(master.path(), new byte[1], StandardOpenOption.APPEND));
      double marking = 0;
      double recoding = 0;
      for (int consumer = 0; consumer < 50; consumer++) {
        MarkKey key = Masters.key(consumer);
        marking +=
            Samples.seconds(
                () -> fingerprint.writeCopy(fresh, key, OutputStream.nullOutputStream()));
        recoding += consumer % 5 == 0 ? Samples.seconds(() -> recode(fresh.path(), extension)) : 0;
      }
      ours.add(50 / marking);
      baseline.add(10 / recoding);
    }
    session.figures.put(name + "_mark", "copies a second", ours);
    session.figures.put(name + "_recode", "copies a second", baseline);
    session.figures.atLeast(name + "_mark_vs_recode", 0.5, ours.over(baseline));
  }

  private static void recode(Path file, String extension) throws IOException {
    MatOfByte in = new MatOfByte(Files.readAllBytes(file));
    Mat pixels = Imgcodecs.imdecode(in, Imgcodecs.IMREAD_UNCHANGED);
    MatOfByte out = new MatOfByte();
    if (!Imgcodecs.imencode(extension, pixels, out) || out.toArray().length == 0) {
      throw new IOException("OpenCV did not encode " + file);
    }
    Stream.of(in, pixels, out).forEach(Mat::release);
  }
}
