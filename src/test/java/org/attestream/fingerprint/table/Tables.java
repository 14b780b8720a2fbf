package org.attestream.fingerprint.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.Mark;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Master;
import org.attestream.record.Json;

/** Makes tables, copies and leaks for tests. */
final class Tables {
  static final byte[] SECRET = "a secret for tests".getBytes(UTF_8);

  private final Path folder;
  private int files;

  Tables(Path folder) {
    this.folder = folder;
  }

  static Fingerprint marking(String sigma, String... names) {
    ObjectNode json = Json.object().put("type", "table");
    ArrayNode columns = json.putArray("columns");
    for (String name : names) {
      columns.addObject().put("name", name).put("sigma", sigma);
    }
    return Mark.parse(json).fingerprint();
  }

  static MarkKey key(int consumer) {
    return MarkKey.derive(SECRET, String.valueOf(consumer));
  }

  static List<Candidate> pool(int size) {
    return IntStream.range(0, size)
        .mapToObj(n -> new Candidate(String.valueOf(n), key(n), id -> true))
        .toList();
  }

  static byte[] copy(Fingerprint fingerprint, Master master, int consumer) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    fingerprint.writeCopy(master, key(consumer), out);
    return out.toByteArray();
  }

  static List<String> lines(Fingerprint fingerprint, Master master, int consumer)
      throws IOException {
    return new String(copy(fingerprint, master, consumer), UTF_8).lines().toList();
  }

  /** A header, and rows of an id, a place name, LAT and LON. */
  static List<String> positions(long seed, int rows) {
    Random random = new Random(seed);
    List<String> lines = new ArrayList<>(List.of("id,place,LAT,LON"));
    for (int i = 0; i < rows; i++) {
      lines.add(
          String.format(
              Locale.ROOT,
              "%06d,Café %d,%.5f,%.5f",
              seed * 1000 + i,
              random.nextInt(20),
              40 + random.nextDouble(),
              -75 + random.nextDouble()));
    }
    return lines;
  }

  /** The header and some rows in random order. */
  static List<String> excerpt(List<String> lines, int rows, Random random) {
    List<String> body = new ArrayList<>(lines.subList(1, lines.size()));
    Collections.shuffle(body, random);
    return Stream.concat(Stream.of(lines.get(0)), body.stream().limit(rows)).toList();
  }

  /** Changes every number that has at least five decimals, as marked values here do. */
  static List<String> alter(List<String> lines, int decimals, UnaryOperator<Double> change) {
    Pattern value = Pattern.compile("-?\\d+\\.\\d{5,}");
    String format = "%." + decimals + "f";
    return lines.stream()
        .map(value::matcher)
        .map(
            cells ->
                cells.replaceAll(
                    cell ->
                        String.format(
                            Locale.ROOT, format, change.apply(Double.valueOf(cell.group())))))
        .toList();
  }

  Master master(long id, byte[] bytes) throws IOException {
    return Master.of(id, write(bytes));
  }

  Master master(long id, List<String> lines) throws IOException {
    return master(id, String.join("\n", lines).getBytes(UTF_8));
  }

  Master master(String text) throws IOException {
    return master(1, text.getBytes(UTF_8));
  }

  Leak leak(byte[] bytes) throws IOException {
    return Leak.of(write(bytes));
  }

  Leak leak(List<String> lines) throws IOException {
    return leak(String.join("\n", lines).getBytes(UTF_8));
  }

  private Path write(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("table" + files++), bytes);
  }
}
