package org.attestream.benchmark;

import java.time.Duration;

/** Signed reports from many clients, beside two ways to write rows without any proof. */
final class Appends {
  private Appends() {}

  static void measure(Session session) throws Exception {
    Site site = session.site();
    Reporters reporters = Reporters.on(site, Session.CLIENTS);
    // The server's compiler shares the cores until it has finished.
    double rate = 500;
    for (long start = System.nanoTime();
        System.nanoTime() - start < session.size(35, 120) * 1e9; ) {
      rate = reporters.rate((int) (5 * rate));
      System.err.println("  warming up: " + Math.round(rate) + " records a second");
    }
    int count = (int) (rate * session.seconds());
    Samples ours = new Samples();
    Samples processor = new Samples();
    Samples naive = new Samples();
    Samples plain = new Samples();
    for (int i = 0; i < session.repeats(); i++) {
      naive.add(session.baselines().naiveChain());
      Duration before = site.processorTime();
      ours.add(reporters.rate(count));
      processor.add(site.processorTime().minus(before).toNanos() / 1e3 / count);
      plain.add(session.baselines().plainInserts());
    }
    Figures figures = session.figures;
    figures.put("append", "records a second", ours);
    figures.put(
        "append_server_time", "microseconds of processor a record, without PostgreSQL", processor);
    figures.put("naive_chain", "rows a second", naive);
    figures.put("plain_insert", "rows a second", plain);
    figures.atLeast("append_vs_naive_chain", 3, ours.over(naive));
    figures.atLeast("append_vs_plain_insert", 1, ours.over(plain));
  }
}
