package org.attestream.client;

import java.net.http.HttpRequest.BodyPublisher;
import java.nio.ByteBuffer;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;

/** A request's body that reports its bytes as they leave. Those of a retry count once. */
final class CountedBody implements BodyPublisher {
  private final BodyPublisher body;
  private final LongConsumer more;
  private final AtomicLong furthest = new AtomicLong();

  CountedBody(BodyPublisher body, LongConsumer more) {
    this.body = body;
    this.more = more;
  }

  @Override
  public long contentLength() {
    return body.contentLength();
  }

  @Override
  public void subscribe(Flow.Subscriber<? super ByteBuffer> subscriber) {
    body.subscribe(
        new Flow.Subscriber<ByteBuffer>() {
          private long position;

          @Override
          public void onSubscribe(Flow.Subscription subscription) {
            subscriber.onSubscribe(subscription);
          }

          @Override
          public void onNext(ByteBuffer bytes) {
            position += bytes.remaining();
            more.accept(Math.max(0, position - furthest.getAndAccumulate(position, Math::max)));
            subscriber.onNext(bytes);
          }

          @Override
          public void onError(Throwable failure) {
            subscriber.onError(failure);
          }

          @Override
          public void onComplete() {
            subscriber.onComplete();
          }
        });
  }
}
