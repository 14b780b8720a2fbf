package org.attestream.ledger;

import java.util.Map;
import org.attestream.record.Address;
import org.attestream.record.FeedName;
import org.attestream.record.Malformed;

/** A place in a list of streams, which is ordered by feed and then by consumer. */
record StreamCursor(FeedName feed, Address consumer) {
  /** Leaves the streams after the paging's cursor, if it has one. */
  static Where after(Paging paging, Where where) {
    if (paging.after() == null) {
      return where;
    }
    String[] parts = paging.after().split(":", -1);
    if (parts.length != 2) {
      throw new Malformed("after must be the next of an earlier page");
    }
    return where.and(
        "(feed, consumer) > (:afterFeed, :afterConsumer)",
        Map.of("afterFeed", new FeedName(parts[0]), "afterConsumer", Address.parse(parts[1])));
  }

  @Override
  public String toString() {
    return feed + ":" + consumer;
  }
}
