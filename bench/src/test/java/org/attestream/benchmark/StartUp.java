package org.attestream.benchmark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.attestream.record.Early;
import org.attestream.record.FeedName;

/** Whole runs of the short commands, beside a Java program that does nothing. */
final class StartUp {
  private StartUp() {}

  /** The baseline. */
  public static final class Empty {
    private Empty() {}

    public static void main(String[] args) {}
  }

  static void measure(Session session) throws Exception {
    Site site = session.site();
    Path folder = session.newFolder();
    FeedName feed = site.newFeed();
    Path key =
        Files.writeString(
            folder.resolve("consumer.key"), site.subscriber(feed, Early.ALLOW).key().exportHex());
    Path classes = Path.of(Empty.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    Path receipt = folder.resolve("receipt.json");
    Map<String, ProcessBuilder> programs = new LinkedHashMap<>();
    programs.put(
        "empty_java",
        Programs.of(
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "-cp",
            classes,
            Empty.class.getName()));
    programs.put("help", Programs.attestream(folder, "--help"));
    programs.put(
        "verify", Programs.attestream(folder, "verify", receipt, "--trust", site.trustFile()));
    programs.put(
        "fetch",
        Programs.attestream(
            folder,
            "fetch",
            feed,
            "--out",
            folder.resolve("inbox"),
            "--key",
            key,
            "--server",
            site.uri(),
            "--trust",
            site.trustFile()));

    Map<String, Samples> times = new LinkedHashMap<>();
    // The first two runs of a command may prepare its class archive.
    for (int i = -2; i < 7; i++) {
      Files.writeString(
          receipt,
          site.provider().post("/v1/feeds/" + feed + "/datasets", "dataset " + i).ok().text());
      for (Map.Entry<String, ProcessBuilder> program : programs.entrySet()) {
        double millis = 1000 * Samples.seconds(() -> Programs.run(program.getValue()));
        if (i >= 0) {
          times.computeIfAbsent(program.getKey(), name -> new Samples()).add(millis);
        }
      }
    }
    times.forEach((name, samples) -> session.figures.put("start_" + name, "ms", samples));
    session.figures.atMost(
        "help_vs_empty_java", 8, times.get("help").over(times.get("empty_java")));
  }
}
