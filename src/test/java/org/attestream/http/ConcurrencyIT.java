package org.attestream.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.attestream.TestServer;
import org.attestream.audit.ReceiptVerifier;
import org.attestream.audit.Verdict;
import org.attestream.http.Http.Reply;
import org.attestream.record.Consent;
import org.attestream.record.Early;
import org.attestream.record.Entry;
import org.attestream.record.Kind;
import org.attestream.record.Receipt;
import org.attestream.rules.Code;
import org.junit.jupiter.api.Test;

/** Many writers at once. */
class ConcurrencyIT {
  private final TestServer server = TestServer.sharedWithMovingClock();
  private final TestFeed feed = TestFeed.on(server);

  private static <T> List<T> together(int count, IntFunction<T> task) throws Exception {
    CyclicBarrier start = new CyclicBarrier(count);
    ExecutorService threads = Executors.newFixedThreadPool(count);
    try {
      List<T> results = new ArrayList<>();
      for (Future<T> result :
          threads.invokeAll(
              IntStream.range(0, count)
                  .<Callable<T>>mapToObj(
                      i ->
                          () -> {
                            start.await();
                            return task.apply(i);
                          })
                  .toList())) {
        results.add(result.get());
      }
      return results;
    } finally {
      threads.shutdownNow();
    }
  }

  @Test
  void sixtyFourWritersLeaveOneGaplessChain() throws Exception {
    List<Party> consumers = together(64, i -> feed.subscriber(Early.HOLD));
    feed.publish(3);
    long before = feed.logSize();
    List<Receipt> receipts =
        together(
                64,
                i -> {
                  Party consumer = consumers.get(i);
                  List<Receipt> own = new ArrayList<>();
                  for (int round = 0; round < 3; round++) {
                    own.add(consumer.send(consumer.consentTo(feed.name())).receipt());
                    own.add(
                        consumer
                            .send(consumer.newReport(null, own.get(own.size() - 1).id()))
                            .receipt());
                  }
                  return own;
                })
            .stream()
            .flatMap(List::stream)
            .sorted(Comparator.comparing(Receipt::id))
            .toList();

    assertThat(receipts.stream().map(receipt -> receipt.id().value()))
        .containsExactlyElementsOf(LongStream.range(before, before + 384).boxed().toList());
    ReceiptVerifier verifier = new ReceiptVerifier(server.trust());
    for (int i = 1; i < receipts.size(); i++) {
      Entry previous = receipts.get(i - 1).entry();
      assertThat(receipts.get(i).entry().prev()).isEqualTo(previous.leafHash());
      assertThat(receipts.get(i).entry().time()).isGreaterThanOrEqualTo(previous.time());
      assertThat(verifier.verify(receipts.get(i)).verdict()).isEqualTo(Verdict.VERIFIED);
    }
    assertThat(feed.logSize()).isEqualTo(before + 384);
  }

  @Test
  void racingRequestsShareOneOfferAndRacingConsentsYieldOneDelivery() throws Exception {
    Party consumer = feed.subscriber(Early.ALLOW);
    feed.publish(2);
    List<Consent> consents = together(8, i -> consumer.consentTo(feed.name()));
    assertThat(consents.stream().map(Consent::sealedHash).distinct()).hasSize(1);
    List<Reply> replies = together(8, i -> consumer.send(consents.get(i)));
    assertThat(replies.stream().filter(reply -> reply.status() == 201)).hasSize(1);
    replies.stream()
        .filter(reply -> reply.status() != 201)
        .forEach(reply -> reply.refused(Code.STALE_OFFER));
    assertThat(feed.records(Kind.DELIVERY)).hasSize(1);
  }

  @Test
  void oneStatementSentManyTimesAtOnceIsRecordedOnce() throws Exception {
    Party consumer = feed.subscriber(Early.HOLD);
    feed.publish();
    Consent consent = consumer.consentTo(feed.name());
    assertThat(Set.copyOf(together(8, i -> consumer.send(consent).id()))).hasSize(1);
  }

  @Test
  void racingRequestsOfASilentConsumerSuspendItOnce() throws Exception {
    Party consumer = feed.subscriber(Early.HOLD);
    feed.publish(2);
    consumer.fetch(feed.name());
    server.clock().advance(TestFeed.WINDOW.plusSeconds(1));
    assertThat(together(8, i -> consumer.ask(feed.name()).status())).containsOnly(403);
    assertThat(feed.records(Kind.SUSPENSION)).hasSize(1);
  }
}
