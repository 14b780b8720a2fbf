package org.attestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.attestream.Shared;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoTest {
  @TempDir Path folder;

  @Test
  void madeUpSampleTellsTheWholeStory() {
    assertThat(Run.of(Map.of(), "demo").exits(0).out())
        .contains(
            "copies differ",
            "suspended",
            "proven wrong",
            "traced to Bob",
            "657,086",
            "What to try next");
  }

  @Test
  void excerptOfRealVesselPositionsIsTraced() throws IOException {
    Path file = Shared.file("data/tables/harbor-ais.csv");
    Run run =
        Run.of(
            Map.of(),
            "demo",
            file,
            "--type",
            "table",
            "--columns",
            "LAT,LON",
            "--sigma",
            "0.0005",
            "--json");
    JsonNode summary = run.exits(0).json();
    assertThat(summary.path("accused")).containsExactly(summary.path("leaker"));
    assertThat(summary.path("claims").toString()).contains("An excerpt of 300");
    assertThat(summary.path("gasUsed").asLong()).isBetween(21_000L, 35_000L);
  }

  @Test
  void fileWithoutAMarkIsOpaqueAndSaysSo() throws IOException {
    Run run =
        Run.of(Map.of(), "demo", Files.write(folder.resolve("w.bin"), new byte[] {0, 1, 2}))
            .exits(0);
    assertThat(run.err()).contains("--type table");
    assertThat(run.out()).contains("accuses nobody").doesNotContain("traced to");
  }

  @Test
  void unusableTableIsRefusedBeforeAnythingStarts() throws IOException {
    Path file = Files.writeString(folder.resolve("a.csv"), "x,y\n1.5,2.5\n");
    Run run = Run.of(Map.of(), "demo", file, "--columns", "LAT", "--sigma", "1").exits(2);
    assertThat(run.err()).contains("no column").doesNotContain("Starting");
  }
}
