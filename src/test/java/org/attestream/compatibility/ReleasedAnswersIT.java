package org.attestream.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real server and the real commands answer as each release did. */
class ReleasedAnswersIT {
  @Test
  void statusesExitCodesAndJsonShapesAreKept(@TempDir Path work) throws IOException {
    Surface answers = Scenario.play(work);
    assertThat(Baselines.releases()).isNotEmpty();
    for (String release : Baselines.releases()) {
      Surface released = Baselines.read(release, Baselines.ANSWERS);
      assertThat(released.names()).contains("commands", "requests");
      assertThat(released.brokenBy(answers)).as(release).isEmpty();
    }
  }
}
