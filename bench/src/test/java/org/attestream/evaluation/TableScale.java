package org.attestream.evaluation;

import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.Master;

/** A year of daily datasets, made from the harbour's rows, and 1,000 consumers. */
final class TableScale {
  private static final int CONSUMERS = 1000;
  private static final int ROWS_A_DAY = 1000;

  private TableScale() {}

  static void run(Bench bench) throws IOException {
    TableFeed feed =
        new TableFeed(
            bench, bench.data(TableSuite.HARBOUR), TableSuite.SIGMA, TableSuite.HARBOUR_MARKED);
    List<Master> masters = days(bench, feed);
    List<Candidate> pool = Bench.pool(0, CONSUMERS);
    for (int spanned : List.of(1, masters.size())) {
      bench.measure(
          "%s consumers, %s datasets, %s MB heap: 25 rows of each of %s"
              .formatted(
                  CONSUMERS, masters.size(), Runtime.getRuntime().maxMemory() >> 20, spanned),
          1,
          Target.accused(100),
          random -> {
            int leaker = random.nextInt(CONSUMERS);
            List<List<String>> rows = new ArrayList<>();
            for (int day : random.ints(0, masters.size()).distinct().limit(spanned).toArray()) {
              rows.addAll(feed.copy(masters.get(day), leaker).sample(25, random).rows());
            }
            Leak leak = bench.leak("csv", new Sheet(feed.original.header(), rows).toCsv());
            return new Bench.Case(
                feed.fingerprint, masters, pool, leak, Fingerprint.DEFAULT_BOUND, List.of(leaker));
          });
    }
  }

  /** The same vessels each day, on another date and at slightly different positions. */
  private static List<Master> days(Bench bench, TableFeed feed) throws IOException {
    Random random = new Random(1);
    List<Master> masters = new ArrayList<>();
    for (int day = 0; day < bench.scaled(365); day++) {
      String date = LocalDate.of(2021, 1, 1).plusDays(day).toString();
      Sheet rows =
          feed.noisy(feed.original.sample(ROWS_A_DAY, random), 4, random)
              .edit(List.of("BaseDateTime"), time -> date + time.substring(date.length()));
      masters.add(Master.of(day, bench.write(date + ".csv", rows.toCsv())));
    }
    return masters;
  }
}
