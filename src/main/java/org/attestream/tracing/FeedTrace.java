package org.attestream.tracing;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.Scoreboard;
import org.attestream.fingerprint.Trace;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.record.RecordId;

/**
 * A trace of every key that a feed has used, under one bound.
 *
 * @param byKey has one candidate for each key
 * @param marks by candidate id
 */
record FeedTrace(Trace byKey, Map<String, StreamMark> marks) {
  /** The datasets published under the mark settings in one entry, and their copies' keys. */
  record Period(
      RecordId settings, Fingerprint fingerprint, List<Master> masters, List<StreamMark> marks) {}

  /**
   * Needs at least one period.
   *
   * @throws UnusableFile if no period's mark can read the leak
   */
  static FeedTrace of(List<Period> periods, Leak leak, double bound) throws IOException {
    Map<String, StreamMark> marks = new HashMap<>();
    List<Trace> traces = new ArrayList<>();
    List<String> notes = new ArrayList<>();
    List<UnusableFile> refusals = new ArrayList<>();
    for (Period period : periods) {
      period.marks.forEach(mark -> marks.put(mark.candidate().id(), mark));
      String label =
          periods.size() == 1 ? "" : "With the mark settings of record " + period.settings + ": ";
      try {
        Trace trace =
            period.fingerprint.trace(
                period.masters,
                period.marks.stream().map(StreamMark::candidate).toList(),
                leak,
                bound);
        traces.add(trace);
        trace.notes().forEach(note -> notes.add(label + note));
      } catch (UnusableFile e) {
        refusals.add(e);
        notes.add(label + "The leak was not tested: " + e.getMessage() + ".");
      }
    }
    if (traces.isEmpty()) {
      throw refusals.get(refusals.size() - 1);
    }
    return new FeedTrace(Scoreboard.pool(traces, notes), marks);
  }

  StreamMark mark(String candidate) {
    return requireNonNull(marks.get(candidate));
  }

  /** The results of the keys that reach the threshold, best first. */
  List<Trace.Ranked> accusedKeys() {
    return byKey.ranking().stream()
        .filter(ranked -> byKey.accused().contains(ranked.candidate()))
        .toList();
  }

  /** One candidate for each address, with its best key's score and all its keys' datasets. */
  Trace byAddress() {
    Map<String, Trace.Ranked> rows = new LinkedHashMap<>();
    for (Trace.Ranked key : byKey.ranking()) {
      String address = address(key.candidate());
      rows.merge(
          address,
          new Trace.Ranked(address, key.score(), key.log10Chance(), key.masters()),
          (best, other) ->
              new Trace.Ranked(
                  address,
                  best.score(),
                  best.log10Chance(),
                  Stream.concat(best.masters().stream(), other.masters().stream()).toList()));
    }
    return new Trace(
        List.copyOf(rows.values()),
        byKey.accused().stream().map(this::address).distinct().toList(),
        byKey.threshold(),
        byKey.bound(),
        byKey.matched(),
        byKey.notes());
  }

  private String address(String candidate) {
    return mark(candidate).stream().consumer().toString();
  }
}
