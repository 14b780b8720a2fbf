package org.attestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.attestream.Shared;
import org.attestream.TestJvm;
import org.attestream.api.Overview;
import org.attestream.http.Http;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoIT {
  @TempDir Path folder;

  @Test
  void madeUpSampleTellsTheWholeStoryAndKeepServesTheConsoleUntilStopped() throws Exception {
    Path log = folder.resolve("demo.log");
    Process demo =
        new ProcessBuilder(TestJvm.DEFAULT.command(Main.class, "demo", "--keep"))
            .redirectError(log.toFile())
            .start();
    Path copies;
    try {
      String out =
          demo.inputReader()
              .lines()
              .takeWhile(line -> !line.contains("Ctrl-C"))
              .collect(Collectors.joining("\n"));
      assertThat(out)
          .as(Files.readString(log))
          .contains(
              "copies differ",
              "suspended",
              "proven wrong",
              "traced to Bob",
              "657,086",
              "What to try next");
      assertThat(log).content().contains("Starting").doesNotContain(" INFO ");
      URI console = URI.create(printed(out, "Console"));
      Http provider =
          new Http(URI.create("http://" + console.getAuthority()), printed(out, "Provider token"));
      assertThat(provider.get(console.getPath()).ok().text()).contains("app.mjs");
      assertThat(provider.get("/v1/overview").as(Overview.class).grids().get(0).rows()).hasSize(2);
      copies = Path.of(printed(out, "Copies to trace"));
      assertThat(copies).isNotEmptyDirectory();
    } finally {
      demo.toHandle().destroy();
      assertThat(demo.waitFor(1, TimeUnit.MINUTES)).isTrue();
    }
    assertThat(copies).doesNotExist();
  }

  private static String printed(String out, String label) {
    return out.lines()
        .filter(line -> line.startsWith(label))
        .findFirst()
        .orElseThrow()
        .substring(label.length())
        .strip();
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
