package org.attestream.benchmark;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.attestream.api.Anchoring;

/** Whole rounds, from publishing to a sale: their rate, one client's latency, and their gas. */
final class Rounds {
  private static final int ROUNDS = 10_000;

  private static final int STEP = 500;

  private Rounds() {}

  static void measure(Session session) throws Exception {
    Site site = session.site();
    Figures figures = session.figures;
    List<RoundClient> clients = new ArrayList<>();
    for (int i = 0; i < Session.CLIENTS; i++) {
      clients.add(new RoundClient(site));
    }
    // The first anchor of an account costs more, once.
    anchor(site);
    int many = 0;
    double rate = 100;
    // This also warms the server up. A quick run stops early on a slow machine.
    for (long start = System.nanoTime();
        many < ROUNDS && System.nanoTime() - start < session.size(30, 3_600) * 1e9;
        many += STEP) {
      rate = rate(clients, STEP);
      System.err.println("  warming up: " + Math.round(rate) + " rounds a second");
    }
    double gasForMany = anchor(site);

    Samples ours = new Samples();
    Samples plain = new Samples();
    for (int i = 0; i < session.repeats(); i++) {
      ours.add(rate(clients, (int) (rate * session.seconds())));
      plain.add(session.baselines().plainInserts());
    }
    figures.put("rounds", "rounds a second; the paper: 75", ours);
    figures.put("rounds_plain_insert", "rows a second", plain);
    figures.atLeast("rounds_vs_plain_insert", 0.1, ours.over(plain));

    RoundClient alone = clients.get(0);
    Samples latency = Samples.millis(200, alone::round);
    figures.put("round_latency_mean", "ms; the paper: 13.1", latency.mean());
    figures.put("round_latency_p95", "ms; the paper: 18.6", latency.quantile(0.95));

    anchor(site);
    for (int rounds : List.of(1, 100)) {
      rate(List.of(alone), rounds);
      figures.put("gas_per_round_of_" + rounds, "gas; the paper: 657,086", anchor(site) / rounds);
    }
    figures.put("gas_per_round_of_" + many, "gas; the paper: 657,086", gasForMany / many);
    for (RoundClient client : clients) {
      client.close();
    }
  }

  private static double anchor(Site site) throws IOException {
    return site.provider().post("/v1/anchors", "").as(Anchoring.class).anchor().gasUsed();
  }

  private static double rate(List<RoundClient> clients, int rounds) throws Exception {
    AtomicInteger left = new AtomicInteger(rounds);
    List<Callable<Void>> work = new ArrayList<>();
    for (RoundClient client : clients) {
      work.add(
          () -> {
            while (left.getAndDecrement() > 0) {
              client.round();
            }
            return null;
          });
    }
    ExecutorService threads = Executors.newFixedThreadPool(clients.size());
    try {
      double seconds =
          Samples.seconds(
              () -> {
                for (Future<Void> done : threads.invokeAll(work)) {
                  done.get();
                }
              });
      clients.parallelStream().forEach(RoundClient::checkReceipts);
      return rounds / seconds;
    } finally {
      threads.shutdownNow();
    }
  }
}
