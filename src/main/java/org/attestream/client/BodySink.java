package org.attestream.client;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Hands a response's body to the calling thread a buffer at a time. Unlike the JDK's own stream, it
 * gives up on a server that stalls or never ends.
 */
final class BodySink implements HttpResponse.BodySubscriber<BodySink> {
  private static final Duration STALL = Duration.ofMinutes(1);

  /** Lets the connection be read while the caller writes and hashes. */
  private static final int READ_AHEAD = 4;

  private record Event(List<ByteBuffer> data, boolean last, @Nullable Throwable error) {}

  private final BlockingQueue<Event> events = new LinkedBlockingQueue<>();
  private volatile Flow.@Nullable Subscription subscription;

  /**
   * Copies the body.
   *
   * @throws IOException if the connection fails
   * @throws UncheckedIOException if {@code out} does, which no retry will mend
   */
  void drainTo(WritableByteChannel out, long limit) throws IOException, InterruptedException {
    long total = 0;
    while (true) {
      Event event = events.poll(STALL.toSeconds(), TimeUnit.SECONDS);
      if (event == null) {
        throw new IOException("the answer stalled");
      }
      if (event.error != null) {
        throw new IOException(event.error.getMessage(), event.error);
      }
      if (event.last) {
        return;
      }
      for (ByteBuffer buffer : event.data) {
        total += buffer.remaining();
        Untrustworthy.unless(total <= limit, "the server sent more than " + limit + " bytes");
        write(buffer, out);
      }
      requireNonNull(subscription).request(1);
    }
  }

  /** Drops the connection, if the body has not been read to its end. */
  void abandon() {
    Flow.Subscription flow = subscription;
    if (flow != null) {
      flow.cancel();
    }
  }

  private static void write(ByteBuffer buffer, WritableByteChannel out) {
    try {
      while (buffer.hasRemaining()) {
        out.write(buffer);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public CompletionStage<BodySink> getBody() {
    return CompletableFuture.completedFuture(this);
  }

  @Override
  public void onSubscribe(Flow.Subscription flow) {
    subscription = flow;
    flow.request(READ_AHEAD);
  }

  @Override
  public void onNext(List<ByteBuffer> data) {
    events.add(new Event(data, false, null));
  }

  @Override
  public void onError(Throwable error) {
    events.add(new Event(List.of(), true, error));
  }

  @Override
  public void onComplete() {
    events.add(new Event(List.of(), true, null));
  }
}
