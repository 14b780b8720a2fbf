package org.attestream.rules;

import java.time.Instant;
import java.util.Optional;
import org.attestream.record.Early;
import org.attestream.record.StreamKey;

/** Decides whether a stream gets its next delivery: a pure function of its state and the time. */
public final class Gate {
  /** The {@link #decision} for a stream that the gate does not refuse. */
  public static final String ADMIT = "admit";

  private Gate() {}

  /** The gate's answer as one word: {@link #ADMIT}, or the code of its refusal. */
  public static String decision(StreamState stream, long time) {
    return refusal(stream, time).map(refusal -> refusal.code().toString()).orElse(ADMIT);
  }

  /**
   * Why the gate refuses; empty if it admits. {@link Code#WINDOW_MISSED} means that a suspension is
   * due. A report at exactly the deadline is timely, so the window is still open at that instant.
   */
  public static Optional<Refusal> refusal(StreamState stream, long time) {
    Owed owed = stream.owed();
    if (stream.status() == StreamState.Status.CLOSED) {
      return Optional.of(closed(stream));
    }
    if (stream.status() == StreamState.Status.SUSPENDED) {
      String missed = owed != null && owed.overdue(time) ? missed(owed) + ", and " : "";
      return Optional.of(
          Refusal.owing(
              Code.STREAM_SUSPENDED,
              missed
                  + stream.key()
                  + " is suspended (record "
                  + stream.changed()
                  + "); ask the provider to reinstate it",
              owed));
    }
    Long until = stream.scope().until();
    if (until != null && time >= until) {
      return Optional.of(
          new Refusal(
              Code.STREAM_ENDED,
              stream.key()
                  + " ended at "
                  + Instant.ofEpochMilli(until)
                  + "; the provider can extend its terms"));
    }
    if (owed != null && owed.overdue(time)) {
      return Optional.of(
          Refusal.owing(
              Code.WINDOW_MISSED,
              missed(owed)
                  + ", so "
                  + stream.key()
                  + " is suspended; ask the provider to reinstate it",
              owed));
    }
    if (owed != null && stream.early() == Early.HOLD) {
      return Optional.of(
          Refusal.owing(
              Code.REPORT_OWED,
              "delivery "
                  + owed.delivery()
                  + " is not reported yet; report what you built from it by "
                  + Instant.ofEpochMilli(owed.deadline())
                  + " to get the next dataset",
              owed));
    }
    return Optional.empty();
  }

  /** The refusal for a stream that was never opened. */
  public static Refusal unknown(StreamKey key) {
    return new Refusal(
        Code.UNKNOWN_STREAM,
        key.consumer()
            + " has no stream on feed "
            + key.feed()
            + "; the provider must open one first");
  }

  /** Refuses a closed stream, as the gate would. */
  public static void requireNotClosed(StreamState stream) {
    if (stream.status() == StreamState.Status.CLOSED) {
      throw closed(stream);
    }
  }

  private static Refusal closed(StreamState stream) {
    return Refusal.clash(
        Code.STREAM_CLOSED,
        stream.key()
            + " is closed (record "
            + stream.changed()
            + "); the provider can open it again",
        stream.changed());
  }

  private static String missed(Owed owed) {
    return "delivery "
        + owed.delivery()
        + " was not reported by "
        + Instant.ofEpochMilli(owed.deadline());
  }
}
