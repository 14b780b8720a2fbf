package org.attestream.benchmark;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import org.attestream.http.Party;
import org.attestream.record.RecordId;
import org.jdbi.v3.core.Jdbi;

/** The same requests on a log and on one ten times as long, taking turns. */
final class Growth {
  private static final int SAMPLES = 200;

  private final Session session;
  private final Side small;
  private final Side large;

  private interface Measure {
    double millis(Side side) throws Exception;
  }

  /** One of the two logs. */
  private static final class Side {
    final Site site;
    final int entries;
    final List<History.Subscriber> subscribers;
    final Random random = new Random(1);

    Side(Session session, int entries) throws IOException {
      this.site = session.newSite();
      this.entries = entries;
      this.subscribers = History.write(site, session.size(200, 1_000), entries);
    }

    byte[] receipt() throws IOException {
      return Wire.get("/v1/records/" + (2_000 + random.nextInt(entries - 4_000)), site.token());
    }

    /** The median time of one client's requests. */
    double median(List<byte[]> requests, int status) throws Exception {
      try (Wire wire = new Wire(site)) {
        Iterator<byte[]> next = requests.iterator();
        return Samples.millis(requests.size(), () -> wire.exchange(next.next()).expect(status))
            .median();
      }
    }

    <T> List<T> signedIn(int from, BiFunction<Party, History.Subscriber, T> use) {
      return subscribers.subList(from, from + Session.CLIENTS).stream()
          .map(one -> use.apply(site.signIn(one.key), one))
          .toList();
    }
  }

  private Growth(Session session) throws IOException {
    this.session = session;
    small = new Side(session, session.size(6_000, 100_000));
    large = new Side(session, 10 * small.entries);
  }

  static void measure(Session session) throws Exception {
    new Growth(session).run();
  }

  private void run() throws Exception {
    session.figures.put("growth_from", "entries", small.entries);
    session.figures.put("growth_to", "entries", large.entries);
    storage();
    compare("receipt", side -> side.median(times(SAMPLES, side::receipt), 200));
    compare("lookup_by_hash", side -> side.median(lookups(side), 200));
    compare(
        "gate_check",
        side -> {
          List<byte[]> asks =
              side.signedIn(
                  Session.CLIENTS,
                  (party, one) ->
                      Wire.post("/v1/feeds/" + History.FEED + "/offers", party.http().token(), ""));
          return side.median(times(SAMPLES, () -> asks.get(side.random.nextInt(asks.size()))), 409);
        });
    compare(
        "first_screen",
        side -> side.median(times(20, () -> Wire.get("/v1/overview", side.site.token())), 200));
    int count = session.size(500, 4_000);
    compare(
        "append",
        side ->
            1000
                / new Reporters(
                        side.site,
                        side.signedIn(0, (party, one) -> new Reporters.Holder(party, one.delivery)))
                    .rate(count));
    compare(
        "start_up",
        side -> {
          side.site.stop();
          return 1000 * Samples.seconds(side.site::start);
        });
    audit();
  }

  private static List<byte[]> times(int count, Callable<byte[]> request) throws Exception {
    List<byte[]> requests = new ArrayList<>();
    while (requests.size() < count) {
      requests.add(request.call());
    }
    return requests;
  }

  /** Of files from all over the log. */
  private static List<byte[]> lookups(Side side) throws Exception {
    List<String> datasets =
        side.site
            .provider()
            .get("/v1/records?limit=1000&kind=preparation&feed=" + History.FEED)
            .column("id");
    return times(
        SAMPLES,
        () ->
            Wire.get(
                "/v1/records?hash="
                    + History.hash(
                        "copy",
                        RecordId.parse(datasets.get(side.random.nextInt(datasets.size()))),
                        side.subscribers
                            .get(side.random.nextInt(side.subscribers.size()))
                            .key
                            .address()),
                side.site.token()));
  }

  private void compare(String name, Measure measure) throws Exception {
    measure.millis(small);
    measure.millis(large);
    Samples before = new Samples();
    Samples after = new Samples();
    for (int i = 0; i < session.repeats(); i++) {
      before.add(measure.millis(small));
      after.add(measure.millis(large));
    }
    session.figures.put(name + "_when_small", "ms", before);
    session.figures.put(name + "_when_large", "ms", after);
    session.figures.atMost("growth_" + name, 1.5, after.over(before));
  }

  private void storage() {
    double bytes =
        Jdbi.create(large.site.database.ownerUrl())
            .withHandle(
                sql ->
                    sql.select(
                            "SELECT sum(pg_total_relation_size(relid)) / (SELECT size FROM head)"
                                + " FROM pg_stat_user_tables")
                        .mapTo(Double.class)
                        .one());
    session.figures.put("stored_per_record", "bytes, with every index", bytes);
  }

  /** The command, start-up included, in a heap of 256 MB. */
  private void audit() throws Exception {
    List<Samples> each = new ArrayList<>();
    for (Side side : List.of(small, large)) {
      long entries = side.site.size();
      double seconds = side.site.finish();
      session.figures.put("audit_of_" + entries, "s", seconds);
      each.add(new Samples().add(seconds / entries));
    }
    session.figures.atMost("growth_audit_per_entry", 1.5, each.get(1).over(each.get(0)));
  }
}
