package org.attestream.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.attestream.Shared;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvaluationIT {
  @Test
  void onePhotographIsTracedAfterEveryRequiredAttack(@TempDir Path scratch) throws IOException {
    List<Result> results = new ArrayList<>();
    ImageSuite.required(new Bench(Shared.file("data"), scratch, true, results::add), "chelsea.png");

    assertThat(results).isNotEmpty().filteredOn(result -> !result.met()).isEmpty();
  }

  @Test
  void aTenthOfTheDocumentTrialsMeetsEveryTarget(@TempDir Path scratch) throws IOException {
    List<Result> results = new ArrayList<>();
    new DocumentSuite().run(new Bench(Shared.file("data"), scratch, true, results::add));
    assertThat(results).isNotEmpty().filteredOn(result -> !result.met()).isEmpty();
  }

  @Test
  void aTenthOfTheTableTrialsMeetsEveryTarget(@TempDir Path scratch) throws IOException {
    List<Result> results = new ArrayList<>();

    new TableSuite().run(new Bench(Shared.file("data"), scratch, true, results::add));

    assertThat(results).isNotEmpty().filteredOn(result -> !result.met()).isEmpty();
  }

  @Test
  void aMissedLeakerOrAnAccusedInnocentMissesTheTarget(@TempDir Path scratch) throws IOException {
    List<Result> results = new ArrayList<>();
    Bench bench = new Bench(Shared.file("data"), scratch, true, results::add);
    TableFeed feed =
        new TableFeed(
            bench, bench.data(TableSuite.AIRPORTS), TableSuite.SIGMA, TableSuite.AIRPORT_MARKED);
    byte[] copy = feed.copy(3).sample(20, new Random(1)).toCsv();
    byte[] master = feed.original.toCsv();

    bench.measure("right", 1, Target.accused(98), random -> feed.leak(copy, List.of(3)));
    bench.measure("missed", 1, Target.accused(98), random -> feed.leak(master, List.of(0)));
    bench.measure("innocent", 1, Target.NO_INNOCENT, random -> feed.leak(copy, List.of(4)));

    assertThat(results).extracting(Result::met).containsExactly(true, false, false);
    assertThat(results).extracting(Result::rankedFirst).containsExactly(1, 0, 0);
  }
}
