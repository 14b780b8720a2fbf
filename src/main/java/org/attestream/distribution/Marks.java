package org.attestream.distribution;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.List;
import org.attestream.fingerprint.Mark;
import org.attestream.fingerprint.MarkKey;
import org.attestream.ledger.Appended;
import org.attestream.ledger.Ledger;
import org.attestream.record.Body;
import org.attestream.record.Feed;
import org.attestream.record.FeedMark;
import org.attestream.record.FeedName;
import org.attestream.record.RecordId;
import org.attestream.record.StreamKey;
import org.attestream.rules.LogState;
import org.attestream.rules.Marking;
import org.attestream.rules.Rules;
import org.attestream.rules.StreamState;

/**
 * Each feed's mark settings over time, and the keys that its copies are marked with. Thread-safe.
 */
public final class Marks {
  private static final int MOST_SETTINGS = 10_000;

  /**
   * A feed's settings, from one entry until the next change.
   *
   * @param record the entry that holds them
   * @param original whether that entry created the feed
   */
  public record Settings(RecordId record, Mark mark, boolean original) {}

  private final Ledger ledger;
  private final byte[] secret;
  private final Cache<RecordId, Settings> byRecord =
      Caffeine.newBuilder().maximumSize(MOST_SETTINGS).executor(Runnable::run).build();

  /** {@code secret} is what every stream's mark key derives from. */
  public Marks(Ledger ledger, byte[] secret) {
    this.ledger = ledger;
    this.secret = secret.clone();
  }

  /** The settings for the feed's next dataset. */
  public Settings current(FeedName feed) {
    return at(ledger.read(state -> newest(state, feed)));
  }

  /** The entry with the feed's newest settings. */
  static RecordId newest(LogState state, FeedName feed) {
    List<Marking> history = state.markings(feed);
    return history.isEmpty()
        ? Rules.feed(state, feed).created()
        : history.get(history.size() - 1).record();
  }

  /** The settings under which a dataset was published. */
  public Settings of(FeedName feed, RecordId dataset) {
    return at(
        Marking.inForce(ledger.read(state -> state.markings(feed)), dataset)
            .orElseThrow()
            .record());
  }

  /** The settings in an entry that created a feed or changed its mark. */
  public Settings at(RecordId record) {
    Settings known = byRecord.getIfPresent(record);
    if (known == null) {
      Body body = ledger.entry(record).body();
      known = new Settings(record, Mark.parse(Feed.of(body).mark()), body instanceof Feed);
      byRecord.put(record, known);
    }
    return known;
  }

  /**
   * Changes the settings from the next dataset on. Those in force, sent again, give their receipt.
   */
  public Appended change(FeedName feed, Mark mark) {
    Settings now = current(feed);
    Feed next = new Feed(feed, mark.toJson());
    return next.equals(new Feed(feed, now.mark.toJson()))
        ? new Appended(ledger.receipt(now.record), false)
        : ledger.append(new FeedMark(next));
  }

  /**
   * The key of a stream's copies under these settings, in one epoch. Other settings get another
   * key: the same noise at two strengths would give the master away to whoever holds both copies.
   */
  public MarkKey key(StreamKey stream, Settings settings, RecordId epoch) {
    return MarkKey.derive(
        secret,
        "stream "
            + stream.feed()
            + " "
            + stream.consumer()
            + (settings.original ? "" : " mark " + settings.record)
            + (epoch.equals(StreamState.FIRST_EPOCH) ? "" : " epoch " + epoch));
  }
}
