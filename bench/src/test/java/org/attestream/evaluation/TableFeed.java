package org.attestream.evaluation;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.Mark;
import org.attestream.fingerprint.Master;
import org.attestream.record.Json;

/** A table, its mark, and the copies of it. */
final class TableFeed {
  final Sheet original;
  final List<String> marked;
  final Fingerprint fingerprint;
  final Master master;

  private final Bench bench;
  private final double sigma;
  private final List<Candidate> pool = Bench.pool(0, Bench.CONSUMERS);
  private final Map<Integer, Sheet> copies = new HashMap<>();

  TableFeed(Bench bench, Path file, String sigma, List<String> marked) throws IOException {
    ObjectNode mark = Json.object().put("type", "table");
    ArrayNode columns = mark.putArray("columns");
    marked.forEach(name -> columns.addObject().put("name", name).put("sigma", sigma));
    this.bench = bench;
    this.sigma = Double.parseDouble(sigma);
    this.marked = marked;
    this.fingerprint = Mark.parse(mark).fingerprint();
    this.master = Master.of(0, file);
    this.original = Sheet.parse(Files.readAllBytes(file));
  }

  synchronized Sheet copy(int consumer) throws IOException {
    if (!copies.containsKey(consumer)) {
      copies.put(consumer, copy(master, consumer));
    }
    return copies.get(consumer);
  }

  Sheet copy(Master dataset, int consumer) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    fingerprint.writeCopy(dataset, Bench.key(consumer), out);
    return Sheet.parse(out.toByteArray());
  }

  Sheet noisy(Sheet sheet, double sigmas, Random random) {
    return sheet.alter(marked, 6, value -> value + sigmas * sigma * random.nextGaussian());
  }

  /** Made-up rows of the same shape and region: each cell comes from another row. */
  Sheet foreign(int count, Random random) {
    List<List<String>> source = original.sample(1000, random).rows();
    List<List<String>> rows = new ArrayList<>();
    for (int row = 0; row < count; row++) {
      rows.add(
          IntStream.range(0, original.header().size())
              .mapToObj(cell -> source.get(random.nextInt(source.size())).get(cell))
              .toList());
    }
    return noisy(new Sheet(original.header(), rows), 100, random);
  }

  Bench.Case leak(byte[] bytes, List<Integer> leakers) throws IOException {
    Leak leak = bench.leak("csv", bytes);
    return new Bench.Case(
        fingerprint, List.of(master), pool, leak, Fingerprint.DEFAULT_BOUND, leakers);
  }
}
