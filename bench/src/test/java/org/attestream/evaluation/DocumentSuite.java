package org.attestream.evaluation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.attestream.fingerprint.internal.mark.document.SampleText;

/** Leaks of real prose, and the paper's experiments on real sites. */
final class DocumentSuite implements Suite {
  private static final Target ACCUSED = Target.accused(96);
  private static final Target REPORTED = Target.NO_INNOCENT;
  private static final String ESSAY = "documents/thoreau-civil-disobedience.txt";
  private static final String STORY = "documents/gilman-yellow-wallpaper.txt";
  private static final int PAPER_SITES = 400;

  private interface Attack {
    String on(List<String> copies, Random random);
  }

  private record Leaks(Bench bench, String name, DocumentFeed feed) {
    void measure(String what, int leakers, Target target, Attack attack) throws IOException {
      bench.measure(
          name + ": " + what,
          bench.scaled(50),
          target,
          random -> {
            List<Integer> consumers = DocumentFeed.someConsumers(leakers, random);
            List<String> copies = new ArrayList<>();
            for (int consumer : consumers) {
              copies.add(feed.copy(consumer));
            }
            return feed.leak(attack.on(copies, random), consumers);
          });
    }
  }

  @Override
  public void run(Bench bench) throws IOException {
    text(bench, "Gilman", STORY, ACCUSED);
    text(bench, "Kennedy", "documents/1962_john_f_kennedy_d.txt", ACCUSED);
    text(bench, "Paine", "documents/paine-agrarian-justice.txt", ACCUSED);
    text(bench, "Thoreau", ESSAY, ACCUSED);
    text(bench, "ripgrep guide", "documents/ripgrep-GUIDE.md", REPORTED);
    nobody(bench);
    paper(bench);
  }

  private static void text(Bench bench, String name, String file, Target target)
      throws IOException {
    Leaks leaks = new Leaks(bench, name, new DocumentFeed(bench, bench.data(file)));
    leaks.measure("a quarter", 1, target, (c, r) -> TextEdits.excerpt(c.get(0), 0.25, r));
    leaks.measure(
        "half, retyped",
        1,
        target,
        (c, r) -> TextEdits.retyped(TextEdits.excerpt(c.get(0), 0.5, r)));
    leaks.measure(
        "half of the sentences, shuffled",
        1,
        target,
        (c, r) -> TextEdits.halfShuffled(c.get(0), r));
    leaks.measure("2 copies, joined", 2, target, (c, r) -> TextEdits.joined(c));
    leaks.measure("2 copies, interleaved", 2, target, TextEdits::interleaved);
    leaks.measure("3 copies, interleaved", 3, REPORTED, TextEdits::interleaved);
    leaks.measure("5 copies, interleaved", 5, REPORTED, TextEdits::interleaved);
    double total = TextEdits.words(Files.readString(bench.data(file))).size();
    for (int words : new int[] {750, 1000, 1250, 1500}) {
      leaks.measure(
          words + " words", 1, REPORTED, (c, r) -> TextEdits.excerpt(c.get(0), words / total, r));
    }
  }

  private static void nobody(Bench bench) throws IOException {
    DocumentFeed feed = new DocumentFeed(bench, bench.data(STORY));
    String master = Files.readString(bench.data(STORY));
    String unrelated = Files.readString(bench.data(ESSAY));
    bench.measure("the master", 1, REPORTED, r -> feed.leak(master, List.of()));
    bench.measure("an unrelated text", 1, REPORTED, r -> feed.leak(unrelated, List.of()));
    bench.measure(
        "an outsider's copy",
        bench.scaled(50),
        REPORTED,
        r -> feed.leak(feed.copy(Bench.CONSUMERS + r.nextInt(1000)), List.of()));
    bench.measure(
        "fresh innocents, at a bound of 10%",
        bench.scaled(500),
        Target.innocentsWithin(10),
        r ->
            feed.leak(
                feed.copy(0),
                List.of(),
                Bench.pool(Bench.CONSUMERS + r.nextInt(1 << 30), Bench.CONSUMERS),
                0.1));
  }

  private static void paper(Bench bench) throws IOException {
    String text =
        Files.readString(bench.data(STORY)) + "\n\n" + Files.readString(bench.data(ESSAY));
    DocumentFeed feed = new DocumentFeed(bench, bench.write("two-texts.txt", text.getBytes(UTF_8)));
    Paper paper = new Paper(bench, feed, new SampleText(text));
    // The noisiest rate: in a tenth of the trials, chance alone decides whether it is met.
    paper.measure(40, 1, 20, 94, 500);
    paper.measure(200, 1, 30, 100, bench.scaled(500));
    paper.measure(40, 2, 0, 97, bench.scaled(500));
    paper.measure(100, 2, 0, 100, bench.scaled(500));
  }

  private record Paper(Bench bench, DocumentFeed feed, SampleText text) {
    void measure(int sites, int leakers, int flippedPercent, int firstPercent, int trials)
        throws IOException {
      String name =
          "paper: "
              + sites
              + " of 400 sites, "
              + (leakers == 1 ? flippedPercent + "% flipped" : "2 colluders");
      bench.measure(
          name,
          trials,
          Target.firstAsInPaper(firstPercent, trials),
          random -> {
            List<Integer> consumers = DocumentFeed.someConsumers(leakers, random);
            List<boolean[]> codewords =
                consumers.stream().map(one -> text.codeword(Bench.key(one))).toList();
            boolean[] bits = new boolean[PAPER_SITES];
            for (int site = 0; site < PAPER_SITES; site++) {
              bits[site] =
                  codewords.get(random.nextInt(leakers))[site]
                      ^ (random.nextInt(100) < flippedPercent);
            }
            return feed.leak(
                text.excerpt(random.nextInt(PAPER_SITES - sites + 1), sites, bits), consumers);
          });
    }
  }
}
