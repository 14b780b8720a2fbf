package org.attestream.evaluation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.Trace;

/** What a suite runs on: data, a scratch folder, keys, and the counting of outcomes. */
final class Bench {
  static final int CONSUMERS = 50;

  private static final byte[] SECRET = "the evaluation's secret".getBytes(UTF_8);
  private static final int QUICK_SHARE = 10;

  /** Experiments with fewer trials are the large ones, which run alone to be timed. */
  private static final int LEAST_PARALLEL = 20;

  private record Outcome(boolean first, boolean accused, boolean innocent, long nanos) {}

  /**
   * A leak to trace, and the truth about it.
   *
   * @param leakers the candidates whose copies went into it
   */
  record Case(
      Fingerprint fingerprint,
      List<Master> masters,
      List<Candidate> candidates,
      Leak leak,
      double bound,
      List<Integer> leakers) {}

  /** Makes one trial's leak, drawing all its choices from {@code random}. Thread-safe. */
  interface Trial {
    Case make(Random random) throws IOException;
  }

  private final Path data;
  private final Path scratch;
  private final boolean quick;
  private final Consumer<Result> results;

  Bench(Path data, Path scratch, boolean quick, Consumer<Result> results) {
    this.data = data;
    this.scratch = scratch;
    this.quick = quick;
    this.results = results;
  }

  static MarkKey key(long consumer) {
    return MarkKey.derive(SECRET, String.valueOf(consumer));
  }

  /** Consumers, numbered from {@code first}, who received every dataset. */
  static List<Candidate> pool(long first, int size) {
    return LongStream.range(first, first + size)
        .mapToObj(n -> new Candidate(String.valueOf(n), key(n), id -> true))
        .toList();
  }

  Path data(String name) throws IOException {
    Path file = data.resolve(name);
    if (!Files.exists(file)) {
      throw new NoSuchFileException(
          file
              + " is missing; give --data a folder with the files in"
              + " docs/measurements/fingerprints.md");
    }
    return file;
  }

  /** Writes a scratch file, replacing any of that name. */
  Path write(String name, byte[] bytes) throws IOException {
    Files.deleteIfExists(scratch.resolve(name));
    return Files.write(scratch.resolve(name), bytes);
  }

  /** A count of trials or datasets, cut down in a quick run. */
  int scaled(int full) {
    return quick ? Math.max(1, full / QUICK_SHARE) : full;
  }

  /** Writes a leak to a file that lasts until this thread's next trial. */
  Leak leak(String extension, byte[] bytes) throws IOException {
    return Leak.of(write("leak-" + Thread.currentThread().getName() + "." + extension, bytes));
  }

  /** The name seeds the trials, so that adding an experiment changes no other. */
  void measure(String name, int trials, Target target, Trial trial) throws IOException {
    long[] seeds = new Random(name.hashCode()).longs(trials).toArray();
    List<Outcome> outcomes;
    try {
      LongStream each = Arrays.stream(seeds);
      outcomes =
          (trials < LEAST_PARALLEL ? each : each.parallel()).mapToObj(s -> run(trial, s)).toList();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    int first = (int) outcomes.stream().filter(Outcome::first).count();
    int accused = (int) outcomes.stream().filter(Outcome::accused).count();
    int innocents = (int) outcomes.stream().filter(Outcome::innocent).count();
    boolean met = target.isMet(trials, first, accused, innocents);
    long millis = Math.round(outcomes.stream().mapToLong(Outcome::nanos).sum() / 1e6 / trials);
    results.accept(new Result(name, trials, first, accused, innocents, millis, target.text(), met));
  }

  private static Outcome run(Trial trial, long seed) {
    try {
      Case one = trial.make(new Random(seed));
      long start = System.nanoTime();
      Trace trace = one.fingerprint.trace(one.masters, one.candidates, one.leak, one.bound);
      long nanos = System.nanoTime() - start;
      List<String> leakers = one.leakers.stream().map(String::valueOf).toList();
      return new Outcome(
          isAhead(trace.ranking(), leakers),
          trace.accused().stream().anyMatch(leakers::contains),
          !leakers.containsAll(trace.accused()),
          nanos);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A tie with an innocent candidate is not a first place. */
  private static boolean isAhead(List<Trace.Ranked> ranking, List<String> leakers) {
    return !ranking.isEmpty()
        && ranking.stream()
            .filter(one -> one.score() >= ranking.get(0).score())
            .allMatch(one -> leakers.contains(one.candidate()));
  }
}
