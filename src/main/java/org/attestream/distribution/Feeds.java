package org.attestream.distribution;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.IOException;
import java.io.InputStream;
import org.attestream.distribution.internal.Permits;
import org.attestream.fingerprint.Assessment;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Mark;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.ledger.Appended;
import org.attestream.ledger.Ledger;
import org.attestream.payload.PayloadStore;
import org.attestream.payload.StagedFile;
import org.attestream.record.Entry;
import org.attestream.record.Feed;
import org.attestream.record.FeedName;
import org.attestream.record.Nonce;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.attestream.record.StreamKey;
import org.attestream.rules.Rules;

/** Creates feeds and publishes their datasets. Thread-safe. */
public final class Feeds {
  private static final int MOST_MASTERS = 10_000;

  private final Ledger ledger;
  private final PayloadStore payloads;
  private final byte[] secret;
  private final Permits marking;

  /** A feed's mark never changes. */
  private final Cache<FeedName, Mark> marks = Caffeine.newBuilder().build();

  /** The datasets that were last published or asked for. */
  private final Cache<RecordId, Master> masters =
      Caffeine.newBuilder().maximumSize(MOST_MASTERS).executor(Runnable::run).build();

  /** A published dataset, and how well it carries its mark. */
  public record Published(Appended appended, Assessment assessment) {}

  /** {@code secret} is what every stream's mark key derives from. */
  public Feeds(Ledger ledger, PayloadStore payloads, byte[] secret, Permits marking) {
    this.ledger = ledger;
    this.payloads = payloads;
    this.secret = secret.clone();
    this.marking = marking;
  }

  public Appended create(FeedName name, Mark mark) {
    return ledger.append(new Feed(name, mark.toJson()));
  }

  public Mark mark(FeedName name) {
    Mark mark = marks.getIfPresent(name);
    if (mark == null) {
      RecordId created = ledger.read(state -> Rules.feed(state, name)).created();
      mark = Mark.parse(((Feed) ledger.entry(created).body()).mark());
      marks.put(name, mark);
    }
    return mark;
  }

  public MarkKey markKey(StreamKey stream) {
    return MarkKey.derive(secret, "stream " + stream.feed() + " " + stream.consumer());
  }

  Master master(RecordId preparation) {
    Master known = masters.getIfPresent(preparation);
    return known != null ? known : remember(ledger.entry(preparation));
  }

  private Master remember(Entry preparation) {

    Master master = master(preparation);
    masters.put(preparation.id(), master);
    return master;
  }

  /** The stored master of a preparation entry. */
  public Master master(Entry entry) {
    Preparation dataset = (Preparation) entry.body();
    return new Master(
        entry.id().value(),
        dataset.name(),
        dataset.payloadHash(),
        () -> payloads.path(dataset.payloadHash()));
  }

  /** Records nothing unless the whole file arrived and can be marked. */
  public Published publish(FeedName feed, String name, Nonce nonce, InputStream content)
      throws IOException {
    Preparation.checkName(name);
    try (Permits.Permit permit = marking.acquire()) {
      Fingerprint fingerprint = mark(feed).fingerprint();
      try (StagedFile file = payloads.stage(content::transferTo)) {
        if (file.size() == 0) {
          throw new UnusableFile("the file is empty; publish one that has content");
        }
        Assessment assessment = fingerprint.assess(new Master(0, name, file.hash(), file::path));
        if (file.isSmall()) {
          permit.close();
        }
        payloads.keepMaster(file);
        Appended appended =
            ledger.append(new Preparation(feed, name, file.size(), file.hash(), nonce));
        remember(appended.receipt().entry());
        return new Published(appended, assessment);
      }
    }
  }
}
