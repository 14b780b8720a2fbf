package org.attestream.record;

import static org.attestream.rules.MemoryLog.ALICE;
import static org.attestream.rules.MemoryLog.BOB;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.attestream.rules.MemoryLog;

/** The frozen files of each format version, and the story that they record. */
final class Golden {
  static final AnchorTarget TARGET =
      new AnchorTarget(
          31337, Address.parse("0x" + "c0".repeat(20)), Address.parse("0x" + "ac".repeat(20)));

  private Golden() {}

  static String text(String name) {
    try {
      return Files.readString(Path.of("src/test/resources/golden", name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static MemoryLog log() {
    MemoryLog log = new MemoryLog();
    FeedName feed = new FeedName("ships");
    StreamKey stream = new StreamKey(feed, ALICE.address());
    log.append(new NewAnchorTarget(TARGET));
    log.createFeed(feed);
    log.append(
        new Terms(stream, Duration.ofHours(24), Early.HOLD, new Money("12.50", "USD"), "10"));
    log.append(
        new Preparation(
            feed, "h\u00e4fen \"1\" \ud83d\udea2.csv", 1234, log.freshHash(), log.freshNonce()));
    log.advance(1000);
    RecordId first = log.deliver(stream);
    RecordId model = log.append(log.report(ALICE.address(), null, first));
    log.append(log.transfer(model, BOB.address(), new Money("100", "USD")));
    RecordId second = log.deliver(stream);
    log.advance(Duration.ofHours(25).toMillis());
    log.append(new Suspension(stream, second));
    RecordId refined = log.append(log.report(ALICE.address(), model, second, first));
    log.append(log.transfer(refined, BOB.address(), null));
    log.append(new Reinstatement(stream));
    log.terms(stream, 60_000, Early.ALLOW);
    log.append(new Suspension(stream, null));
    log.append(new Closure(stream));
    return log;
  }

  /** The same log, upgraded and continued with every kind of version 2. */
  static MemoryLog upgradedLog() {
    MemoryLog log = log();
    FeedName feed = new FeedName("ships");
    StreamKey stream = new StreamKey(feed, MemoryLog.BOB.address());
    Address second = MemoryLog.SPARES.get(0).address();
    log.upgrade();
    log.append(
        new Terms(
            stream,
            Duration.ofHours(24),
            Early.ALLOW,
            new Money("3", "EUR"),
            "5",
            MemoryLog.LICENCE,
            Terms.FIRST,
            log.now() + Duration.ofDays(365).toMillis()));
    log.advance(1000);
    RecordId delivery = log.deliver(stream);
    log.append(log.skip(stream.consumer(), log.next(stream).orElseThrow()));
    log.append(
        new Withdrawal(feed, log.state().fact(delivery).orElseThrow().link(), "wrong \"file\""));
    log.credit(delivery);
    log.append(new KeyEpoch(stream));
    log.append(
        new FeedMark(new Feed(feed, Json.object().put("type", "document").put("version", 1))));
    log.append(new Preparation(feed, "shards", 4096, log.freshHash(), log.freshNonce(), 4L));
    RecordId folder = log.deliver(stream);
    log.append(log.move(stream.consumer(), second, false));
    log.append(log.report(second, null, folder));
    log.append(log.move(second, MemoryLog.SPARES.get(1).address(), true));
    return log;
  }

  static Receipt receipt() {
    Receipt signed = log().receipt(new RecordId(5));
    return new Receipt(
        signed.entry(),
        signed.proof(),
        new Receipt.AnchorLink(TARGET, MemoryLog.hash("transaction")));
  }
}
