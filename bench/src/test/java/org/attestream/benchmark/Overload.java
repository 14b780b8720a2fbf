package org.attestream.benchmark;

import org.attestream.http.Capacity;

/**
 * Reports offered at twice the rate that the server can take, over more connections than it will
 * work for. Its heap is bounded, and the audit at the end looks for each receipt.
 */
final class Overload {
  private Overload() {}

  static void measure(Session session) throws Exception {
    Site site = session.site();
    Reporters reporters = Reporters.on(site, Session.CLIENTS);
    double capacity = reporters.rate(10_000);
    int count = (int) (2 * capacity * session.seconds());
    long before = site.size();
    Volley volley =
        Volley.fire(site, 2 * Capacity.DEFAULT.queuedWrites(), reporters.sign(count), 2 * capacity);
    Samples accepted = new Samples();
    Samples refused = new Samples();
    for (int i = 0; i < count; i++) {
      Reply reply = volley.replies.get(i);
      if (reply.status() == 429) {
        refused.add(volley.millis.get(i));
      } else {
        site.acknowledge(reply);
        accepted.add(volley.millis.get(i));
      }
    }
    if (site.size() - before != accepted.count()) {
      throw new IllegalStateException(
          "the log grew by "
              + (site.size() - before)
              + " entries for "
              + accepted.count()
              + " receipts");
    }
    Figures figures = session.figures;
    figures.put("overload_offered", "times the capacity", count / volley.seconds() / capacity);
    figures.put(
        "overload_accepted", "times the capacity", accepted.count() / volley.seconds() / capacity);
    figures.put("overload_receipt_p95", "ms", accepted.quantile(0.95));
    figures.put("overload_refused", "requests", refused.count());
    if (refused.count() > 0) {
      figures.put("overload_refusal_median", "ms", refused.median());
      figures.put("overload_refusal_p95", "ms", refused.quantile(0.95));
    }
  }
}
