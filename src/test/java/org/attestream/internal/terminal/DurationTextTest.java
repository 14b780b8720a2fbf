package org.attestream.internal.terminal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.Random;
import org.attestream.record.Malformed;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DurationTextTest {
  @ParameterizedTest
  @CsvSource({"500ms,500", "90s,90000", "24H,86400000", "7d,604800000", "1h 30m,5400000"})
  void unitsAreRead(String text, long millis) {
    assertThat(DurationText.parse(text)).hasMillis(millis);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "24", "-1h", "1.5h", "1M", "h", "99999999999999999999d"})
  void unclearDurationIsRefused(String text) {
    assertThatThrownBy(() -> DurationText.parse(text)).isInstanceOf(Malformed.class);
  }

  @Test
  void whatIsPrintedReadsBack() {
    new Random(1)
        .longs(1000, 0, 1L << 40)
        .mapToObj(Duration::ofMillis)
        .forEach(
            duration ->
                assertThat(DurationText.parse(DurationText.format(duration))).isEqualTo(duration));
  }
}
