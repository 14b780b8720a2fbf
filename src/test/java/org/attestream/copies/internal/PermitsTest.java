package org.attestream.copies.internal;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.attestream.Eventually;
import org.junit.jupiter.api.Test;

class PermitsTest {
  @Test
  void aLineHoldsItsWaitersAndRefusesTheRest() throws Exception {
    Permits permits = new Permits("marking", 1, 1, Duration.ofMinutes(1));
    Permits.Permit first = permits.acquire();
    Thread waiter = new Thread(permits::acquire);
    waiter.start();
    Eventually.holds(() -> !waiter.isAlive() || waiter.getState() == Thread.State.TIMED_WAITING);
    assertThatThrownBy(permits::acquire).hasMessageContaining("line is full");
    first.close();
    waiter.join();

    Permits brief = new Permits("marking", 1, 1, Duration.ofMillis(1));
    brief.acquire();
    for (int i = 0; i < 2; i++) {
      assertThatThrownBy(brief::acquire).hasMessageContaining("no turn came in time");
    }
  }
}
