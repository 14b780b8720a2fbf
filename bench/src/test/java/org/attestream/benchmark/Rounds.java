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
    rate(clients, ROUNDS);
    double gasForMany = anchor(site);

    Samples ours = new Samples();
    Samples plain = new Samples();
    for (int i = 0; i < session.repeats(); i++) {
      ours.add(rate(clients, session.size(2_000, 5_000)));
      plain.add(session.baselines().plainInserts());
    }
    figures.put("rounds", "rounds a second; the paper: 75", ours);
    figures.put("rounds_plain_insert", "rows a second", plain);
    figures.atLeast("rounds_vs_plain_insert", 0.1, ours.over(plain));

    RoundClient alone = clients.get(0);
    Samples latency = Samples.millis(session.size(300, 1_000), alone::round);
    figures.put("round_latency_mean", "ms; the paper: 13.1", latency.mean());
    figures.put("round_latency_p95", "ms; the paper: 18.6", latency.quantile(0.95));

    anchor(site);
    for (int rounds : List.of(1, 100)) {
      rate(List.of(alone), rounds);
      figures.put("gas_per_round_of_" + rounds, "gas; the paper: 657,086", anchor(site) / rounds);
    }
    figures.put("gas_per_round_of_" + ROUNDS, "gas; the paper: 657,086", gasForMany / ROUNDS);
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
