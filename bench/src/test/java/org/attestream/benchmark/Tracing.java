package org.attestream.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.Master;

/** Tracing 500 leaked rows among more consumers, and among more datasets of 5,000 rows. */
final class Tracing {
  private static final int LEAKER = 7;

  private Tracing() {}

  static void measure(Session session) throws Exception {
    Path folder = session.newFolder();
    List<Master> masters = new ArrayList<>();
    while (masters.size() < session.size(50, 300)) {
      masters.add(Masters.table(folder, masters.size(), 5_000));
    }
    ByteArrayOutputStream copy = new ByteArrayOutputStream();
    Masters.POSITIONS.fingerprint().writeCopy(masters.get(3), Masters.key(LEAKER), copy);
    Leak leak =
        Leak.of(
            Files.write(
                folder.resolve("leak.csv"), copy.toString(UTF_8).lines().limit(501).toList()));

    List<Master> few = masters.subList(0, masters.size() / 10);
    time(session, masters, 1_000, leak);
    Samples base = time(session, few, 100, leak);
    session.figures.put("trace", "ms, with 100 consumers and " + few.size() + " datasets", base);
    session.figures.put(
        "trace_ten_times_consumers", "times as long", time(session, few, 1_000, leak).over(base));
    session.figures.put(
        "trace_ten_times_datasets", "times as long", time(session, masters, 100, leak).over(base));
  }

  private static Samples time(Session session, List<Master> masters, int consumers, Leak leak)
      throws Exception {
    List<Candidate> candidates =
        IntStream.range(0, consumers)
            .mapToObj(i -> new Candidate("" + i, Masters.key(i), dataset -> true))
            .toList();
    return Samples.millis(
        session.repeats(),
        () -> {
          List<String> accused =
              Masters.POSITIONS
                  .fingerprint()
                  .trace(masters, candidates, leak, Fingerprint.DEFAULT_BOUND)
                  .accused();
          if (!accused.equals(List.of("" + LEAKER))) {
            throw new IllegalStateException("the trace accused " + accused);
          }
        });
  }
}
