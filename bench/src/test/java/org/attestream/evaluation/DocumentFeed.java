package org.attestream.evaluation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Mark;
import org.attestream.fingerprint.Master;
import org.attestream.record.Json;

/** One document, published with the default settings, and its consumers' copies. */
final class DocumentFeed {
  private static final List<Candidate> POOL = Bench.pool(0, Bench.CONSUMERS);

  private final Bench bench;
  private final Master master;
  private final Fingerprint fingerprint =
      Mark.parse(Json.object().put("type", "document")).fingerprint();
  private final Map<Integer, String> copies = new HashMap<>();

  DocumentFeed(Bench bench, Path file) throws IOException {
    this.bench = bench;
    this.master = Master.of(1, file);
  }

  synchronized String copy(int consumer) throws IOException {
    if (!copies.containsKey(consumer)) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      fingerprint.writeCopy(master, Bench.key(consumer), out);
      copies.put(consumer, out.toString(UTF_8));
    }
    return Objects.requireNonNull(copies.get(consumer));
  }

  static List<Integer> someConsumers(int count, Random random) {
    return random.ints(0, Bench.CONSUMERS).distinct().limit(count).boxed().toList();
  }

  Bench.Case leak(String text, List<Integer> leakers) throws IOException {
    return leak(text, leakers, POOL, Fingerprint.DEFAULT_BOUND);
  }

  Bench.Case leak(String text, List<Integer> leakers, List<Candidate> pool, double bound)
      throws IOException {
    return new Bench.Case(
        fingerprint,
        List.of(master),
        pool,
        bench.leak("txt", text.getBytes(UTF_8)),
        bound,
        leakers);
  }
}
