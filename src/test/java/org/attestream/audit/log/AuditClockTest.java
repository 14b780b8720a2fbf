package org.attestream.audit.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import org.attestream.audit.Verdict;
import org.attestream.rules.MemoryLog;
import org.attestream.rules.RandomLog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AuditClockTest {
  @TempDir Path state;

  private final MemoryLog log = RandomLog.generate(1, 20);

  private Audit auditAt(long millis) {
    return Audit.of(log.trust())
        .keepingState(state)
        .at(Clock.fixed(Instant.ofEpochMilli(millis), ZoneOffset.UTC));
  }

  @Test
  void anEntryFromTheFutureIsNeitherVerifiedNorSaved() throws IOException {
    long now = log.now();
    auditAt(now).checkingTimes().run(ForgedLog.of(log));
    log.advance(Audit.DEFAULT_TOLERANCE.toMillis() + 1);
    log.publish(RandomLog.FEEDS.get(0));
    log.publish(RandomLog.FEEDS.get(0));

    AuditReport early = auditAt(now).checkingTimes().run(ForgedLog.of(log));

    assertThat(early.verdict()).isEqualTo(Verdict.COULD_NOT_CHECK);
    assertThat(early.reason())
        .contains(
            "entry 20, rule time",
            Instant.ofEpochMilli(now).toString(),
            Instant.ofEpochMilli(log.now()).toString());
    AuditReport later = auditAt(now + 1).checkingTimes().run(ForgedLog.of(log));
    assertThat(later.verdict()).isEqualTo(Verdict.VERIFIED);
    assertThat(later.read()).isEqualTo(2);
  }

  @Test
  void oneThatAnAuditWithoutAClockSavedIsFoundToo() throws IOException {
    assertThat(auditAt(0).run(ForgedLog.of(log)).verdict()).isEqualTo(Verdict.VERIFIED);
    assertThat(auditAt(0).checkingTimes().run(ForgedLog.of(log)).reason()).contains("rule time");
  }

  @Test
  void aFutureDateHidesNoBrokenRule() throws IOException {
    assertThat(
            auditAt(0)
                .checkingTimes()
                .run(ForgedLog.plus(log, log.entries().get(1).body()))
                .verdict())
        .isEqualTo(Verdict.WRONG);
  }

  @Test
  void anchorsCannotBeRequiredWithoutAChain() {
    assertThatThrownBy(() -> auditAt(0).anchoredWithin(Duration.ofHours(1)).run(ForgedLog.of(log)))
        .hasMessageContaining("endpoint");
  }
}
