package org.attestream.evaluation;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;

/** The kinds of experiment on one table. */
record TableLeaks(Bench bench, String table, TableFeed feed) {
  /** The paper's percentages ranked first, by rows and sigmas of added noise. */
  private static final Map<List<Integer>, Integer> PAPER =
      Map.of(List.of(40, 2), 97, List.of(100, 2), 100, List.of(200, 4), 99);

  void paperGrid() throws IOException {
    for (int sigmas : List.of(0, 1, 2, 4)) {
      for (int count : List.of(10, 20, 40, 100, 200)) {
        Integer paper = PAPER.get(List.of(count, sigmas));
        int trials = paper == null ? 20 : 200;
        edited(
            "%s rows, %s sigma".formatted(count, sigmas),
            count,
            trials,
            paper == null ? Target.NO_INNOCENT : Target.firstAsInPaper(paper, bench.scaled(trials)),
            (rows, random) -> feed.noisy(rows, sigmas, random));
      }
    }
  }

  /** One consumer leaks random rows of its copy, after an edit. */
  void edited(
      String name, int count, int trials, Target target, BiFunction<Sheet, Random, Sheet> edit)
      throws IOException {
    saved(name, count, trials, target, edit.andThen(Sheet::toCsv));
  }

  void saved(
      String name, int count, int trials, Target target, BiFunction<Sheet, Random, byte[]> save)
      throws IOException {
    measure(
        name,
        trials,
        target,
        random -> {
          int leaker = random.nextInt(Bench.CONSUMERS);
          Sheet rows = feed.copy(leaker).sample(count, random);
          return feed.leak(save.apply(rows, random), List.of(leaker));
        });
  }

  void averaged(int colluders, Target target) throws IOException {
    measure(
        "500 rows, averaged by " + colluders,
        50,
        target,
        random -> {
          List<Integer> leakers =
              random.ints(0, Bench.CONSUMERS).distinct().limit(colluders).boxed().toList();
          int[] rows = random.ints(0, feed.original.rows().size()).distinct().limit(500).toArray();
          List<Sheet> copies = new ArrayList<>();
          for (int leaker : leakers) {
            copies.add(feed.copy(leaker).pick(rows));
          }
          return feed.leak(Sheet.average(copies, feed.marked).toCsv(), leakers);
        });
  }

  void ofNobody(Path unrelated) throws IOException {
    innocent("the master", 1, random -> Files.readAllBytes(feed.master.path()));
    innocent("the master, 1 sigma", 5, random -> feed.noisy(feed.original, 1, random).toCsv());
    innocent("an unrelated table", 1, random -> Files.readAllBytes(unrelated));
    innocent("an outsider's copy", 5, random -> outsider(random).toCsv());
    innocent(
        "5 rows of an outsider, 200 times",
        10,
        random -> outsider(random).sample(5, random).repeated(200).toCsv());
    innocent(
        "5 rows of the master, 200 times, 1 sigma",
        10,
        random -> feed.noisy(feed.original.sample(5, random).repeated(200), 1, random).toCsv());
  }

  private interface Innocent {
    byte[] make(Random random) throws IOException;
  }

  private Sheet outsider(Random random) throws IOException {
    return feed.copy(feed.master, Bench.CONSUMERS + random.nextInt(1_000_000));
  }

  private void innocent(String name, int trials, Innocent leak) throws IOException {
    measure(name, trials, Target.NO_INNOCENT, random -> feed.leak(leak.make(random), List.of()));
  }

  private void measure(String name, int trials, Target target, Bench.Trial trial)
      throws IOException {
    bench.measure(table + ": " + name, bench.scaled(trials), target, trial);
  }
}
