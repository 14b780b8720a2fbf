package org.attestream;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;

/** The build takes from {@code mvn test} the means to start a process. */
class FastTierTest {
  @Test
  @DisabledIfSystemProperty(
      named = "test",
      matches = ".+",
      disabledReason = "-Dtest may name an *IT")
  void aTestThatStartsAProcessFailsAndIsToldWhy() {
    assertThatThrownBy(() -> new ProcessBuilder("true").start())
        .isInstanceOf(Error.class)
        .hasStackTraceContaining("name the class *IT");
  }
}
