package org.attestream.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Clock;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.attestream.Eventually;
import org.attestream.TestDatabase;
import org.attestream.record.Feed;
import org.attestream.record.FeedName;
import org.attestream.record.Json;
import org.attestream.record.LogSigner;
import org.attestream.record.SigningKey;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class WriteQueueIT {
  private static final int QUEUE = 2;

  private static Feed feed(int number) {
    return new Feed(new FeedName("f" + number), Json.object().put("type", "opaque"));
  }

  @Test
  @Timeout(120)
  void aWritePastTheQueueIsRefusedAtOnceAndThoseInItAreKept() throws Exception {
    TestDatabase urls = TestDatabase.migrated();
    Identity identity =
        new Identity(SigningKey.random(), new LogSigner("example.com/log", new byte[32]));
    ExecutorService threads = Executors.newCachedThreadPool();
    CompletionService<Appended> writes = new ExecutorCompletionService<>(threads);
    try (Database database = Database.open(urls.ownerUrl(), urls.serverUrl());
        Ledger ledger =
            Ledger.open(database.jdbi(), identity, Clock.systemUTC(), checkpoint -> {}, QUEUE);
        Handle other = Jdbi.open(urls.ownerUrl())) {
      other.begin().execute("LOCK TABLE head IN EXCLUSIVE MODE");
      writes.submit(() -> ledger.append(feed(0)));
      String blocked =
          "SELECT count(*) FROM pg_locks WHERE relation = 'head'::regclass AND NOT granted";
      Eventually.holds(() -> other.select(blocked).mapTo(Integer.class).one() > 0);
      for (int i = 1; i <= QUEUE + 1; i++) {
        Feed feed = feed(i);
        writes.submit(() -> ledger.append(feed));
      }

      assertThatThrownBy(() -> writes.take().get())
          .cause()
          .isInstanceOfSatisfying(
              Refusal.class, refusal -> assertThat(refusal.code()).isEqualTo(Code.BUSY));

      other.rollback();
      for (int i = 0; i <= QUEUE; i++) {
        writes.take().get();
      }
      assertThat(ledger.checkpoint().head().size()).isEqualTo(2 + QUEUE);
    } finally {
      threads.shutdownNow();
    }
  }
}
