package org.attestream.http;

import io.micronaut.aop.InterceptorBean;
import io.micronaut.aop.MethodInterceptor;
import io.micronaut.aop.MethodInvocationContext;
import jakarta.inject.Singleton;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Runs each {@link Heavy} route in its turn, on the request's own thread and after its token is
 * checked.
 */
@Singleton
@InterceptorBean(Heavy.class)
final class HeavyRoutes implements MethodInterceptor<Object, Object> {
  private final Turns marking;
  private final Turns tracing;

  HeavyRoutes(Capacity capacity) {
    marking = new Turns("marking", capacity.marking(), capacity.waiting(), capacity.patience());
    tracing = new Turns("tracing", capacity.tracing(), capacity.waiting(), capacity.patience());
  }

  @Override
  public @Nullable Object intercept(MethodInvocationContext<Object, Object> route) {
    Turns turns =
        switch (route.enumValue(Heavy.class, Heavy.Work.class).orElse(Heavy.Work.MARKING)) {
          case MARKING -> marking;
          case TRACING -> tracing;
        };
    turns.take();
    AtomicBoolean held = new AtomicBoolean(true);
    Runnable end =
        () -> {
          if (held.getAndSet(false)) {
            turns.giveBack();
          }
        };
    try {
      for (Object argument : route.getParameterValues()) {
        if (argument instanceof Call call) {
          call.holdTurn(end);
        }
      }
      return route.proceed();
    } finally {
      end.run();
    }
  }
}
