package org.attestream.evaluation;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.Leak;

/**
 * Checks the bound where it can be counted, at 0.01. Each trial is a whole trace with 50 fresh
 * keys, of a leak that none of them had a part in.
 */
final class TableBound {
  private static final int OUTSIDER = -1;

  private TableBound() {}

  static void run(Bench bench) throws IOException {
    List<TableFeed> feeds =
        List.of(
            excerpt(bench, TableSuite.AIRPORTS, TableSuite.AIRPORT_MARKED),
            excerpt(bench, TableSuite.HARBOUR, TableSuite.HARBOUR_MARKED));
    bench.measure(
        "bound 0.01: innocent leaks of 6 kinds",
        bench.scaled(10_000),
        Target.innocentsWithin(1),
        random -> {
          TableFeed feed = feeds.get(random.nextInt(feeds.size()));
          Leak leak = bench.leak("csv", leak(feed, random).toCsv());
          List<Candidate> pool = Bench.pool(random.nextLong() >>> 2, Bench.CONSUMERS);
          return new Bench.Case(
              feed.fingerprint, List.of(feed.master), pool, leak, 0.01, List.of());
        });
  }

  /** A master of 30 real rows, 10 of which stand in it twice. */
  private static TableFeed excerpt(Bench bench, String table, List<String> marked)
      throws IOException {
    Random random = new Random(1);
    Sheet rows = Sheet.parse(Files.readAllBytes(bench.data(table))).sample(30, random);
    Path file = bench.write(marked.get(0) + ".csv", rows.plus(rows.sample(10, random)).toCsv());
    return new TableFeed(bench, file, TableSuite.SIGMA, marked);
  }

  private static Sheet leak(TableFeed feed, Random random) throws IOException {
    Sheet copy = feed.copy(OUTSIDER).sample(2 + random.nextInt(30), random);
    return switch (random.nextInt(6)) {
      case 0 -> copy;
      case 1 -> feed.noisy(feed.original, 1, random);
      case 2 -> feed.noisy(copy.sample(2, random).repeated(20), 0.1, random);
      case 3 -> feed.original.alter(feed.marked, 3, value -> value);
      case 4 -> feed.noisy(copy, 1, random).select(feed.marked).disguised();
      // A few large residuals among none: as far from Gaussian as a leak can be.
      default -> feed.original.alter(feed.marked, 8, v -> random.nextInt(20) == 0 ? v + 0.003 : v);
    };
  }
}
