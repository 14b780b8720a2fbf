package org.attestream.http.internal.admission;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class ReadDeadlineTest {
  @Test
  void aDeadlineEndsAWaitAndLeavesNoInterruptBehind() {
    ReadDeadline deadline = new ReadDeadline(Duration.ofMillis(1));
    try (deadline) {
      assertThatThrownBy(() -> new CountDownLatch(1).await(1, TimeUnit.MINUTES))
          .isInstanceOf(InterruptedException.class);
      Thread.currentThread().interrupt();
    }
    assertThat(Thread.interrupted()).isFalse();
  }
}
