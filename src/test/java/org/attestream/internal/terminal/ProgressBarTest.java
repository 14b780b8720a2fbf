package org.attestream.internal.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

class ProgressBarTest {
  private static String shown(boolean interactive, int seconds) {
    StringWriter err = new StringWriter();
    CommandLine line = new CommandLine(CommandSpec.create()).setErr(new PrintWriter(err));
    AtomicLong nanos = new AtomicLong();
    try (ProgressBar bar =
        new ProgressBar(new Terminal(line, List.of()), "Sent", interactive, nanos::get)) {
      for (int second = 1; second <= seconds; second++) {
        nanos.addAndGet(1_000_000_000L);
        bar.at(second * 1_000_000L, seconds * 1_000_000L);
      }
    }
    return err.toString();
  }

  @Test
  void aLogGetsFewLinesAndNoneForQuickWork() {
    assertThat(shown(false, 8).lines())
        .containsExactly("Sent 5.0 MB of 8.0 MB (62%)", "Sent 8.0 MB of 8.0 MB (100%)");
    assertThat(shown(false, 2)).isEmpty();
  }

  @Test
  void aTerminalGetsOneLineThatIsRedrawn() {
    assertThat(shown(true, 2))
        .startsWith("\r[############------------] Sent 1.0 MB of 2.0 MB (50%)")
        .containsOnlyOnce("\n")
        .endsWith("\n");
  }
}
