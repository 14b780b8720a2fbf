package org.attestream.http.internal.admission;

import io.micronaut.context.annotation.Bean;
import io.micronaut.context.annotation.Factory;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.attestream.http.Capacity;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;

/**
 * The threads that run controllers. Their number is the limit on requests in flight, so there is no
 * count to keep per request, and none that a dropped connection could leave wrong.
 */
@Factory
public final class RequestThreads {
  public static final String GENERAL = "requests";

  /** Anyone may start a sign-in and send it slowly, which must not starve those with a token. */
  public static final String SIGN_IN = "sign-in";

  @Singleton
  @Named(GENERAL)
  @Bean(preDestroy = "shutdown")
  ExecutorService general(Capacity capacity) {
    return pool(GENERAL, capacity.requests());
  }

  @Singleton
  @Named(SIGN_IN)
  @Bean(preDestroy = "shutdown")
  ExecutorService signIn(Capacity capacity) {
    return pool(SIGN_IN, capacity.requests());
  }

  private static ExecutorService pool(String name, int size) {
    AtomicInteger count = new AtomicInteger();
    return new ThreadPoolExecutor(
        0,
        size,
        1,
        TimeUnit.MINUTES,
        new SynchronousQueue<>(),
        task -> new Thread(task, name + "-" + count.incrementAndGet()),
        (task, pool) -> {
          throw pool.isShutdown()
              ? new Refusal(Code.UNAVAILABLE, "the server is stopping; try again in a moment")
              : new Refusal(
                  Code.BUSY,
                  "the server is at its limit of "
                      + size
                      + " requests at once; try again in a moment");
        });
  }
}
