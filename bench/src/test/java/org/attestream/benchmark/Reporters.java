package org.attestream.benchmark;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.attestream.http.Party;
import org.attestream.record.Early;
import org.attestream.record.FeedName;
import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;

/** Consumers that each hold a delivery, and report ever new files built from it. */
final class Reporters {
  record Holder(Party party, RecordId delivery) {}

  private final Site site;
  private final List<Holder> holders;

  Reporters(Site site, List<Holder> holders) {
    this.site = site;
    this.holders = holders;
  }

  static Reporters on(Site site, int count) throws IOException {
    FeedName feed = site.newFeed();
    site.provider().post("/v1/feeds/" + feed + "/datasets", "a dataset").ok();
    List<Holder> holders = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Party party = site.subscriber(feed, Early.HOLD);
      holders.add(new Holder(party, party.fetch(feed)));
    }
    return new Reporters(site, holders);
  }

  Holder first() {
    return holders.get(0);
  }

  static byte[] request(Holder holder, @Nullable RecordId parent) {
    Party party = holder.party;
    return Wire.post(
        "/v1/derivatives",
        party.http().token(),
        party.signed(party.newReport(parent, holder.delivery)));
  }

  List<byte[]> sign(int count) {
    return IntStream.range(0, count)
        .parallel()
        .mapToObj(i -> request(holders.get(i % holders.size()), null))
        .toList();
  }

  /** Records a second. Signing before and checking the receipts after are not timed. */
  double rate(int count) throws IOException {
    Volley volley = Volley.fire(site, Session.CLIENTS, sign(count));
    volley.replies.parallelStream().forEach(site::acknowledge);
    return count / volley.seconds();
  }
}
