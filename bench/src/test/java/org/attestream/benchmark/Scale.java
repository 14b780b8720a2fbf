package org.attestream.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.attestream.internal.io.LocalFolder;
import org.attestream.local.Folders;
import org.attestream.record.FeedName;
import org.jspecify.annotations.Nullable;

/**
 * Takes a large folder through its whole life with the real commands in 256 MB heaps, and kills the
 * server and the clients on the way. {@code bench/scale} starts it.
 */
public final class Scale {
  private record Shape(String name, int files, long fileBytes, int textBytes) {
    long bytes() {
      return files * fileBytes;
    }
  }

  private static final int LEAKED_ROWS = 400;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Shape shape;
  private final Path folder;
  private final Site site;
  private final Steps steps;
  private final FeedName feed;

  private Scale(Shape shape, Path folder, Site site) throws IOException {
    this.shape = shape;
    this.folder = folder;
    this.site = site;
    this.steps = new Steps(site, folder);
    this.feed = site.newFeed(Masters.POSITIONS);
  }

  public static void main(String[] args) throws Exception {
    List<String> chosen = new ArrayList<>(List.of(args));
    String last = chosen.isEmpty() ? "" : chosen.get(chosen.size() - 1);
    boolean scaled = last.matches("[0-9]*\\.?[0-9]*[1-9][0-9]*");
    double scale = scaled ? Double.parseDouble(chosen.remove(chosen.size() - 1)) : 1;
    if (!List.of("shards", "small").containsAll(chosen)) {
      System.err.println("Usage: bench/scale [shards] [small] [FACTOR, such as 0.01]");
      System.exit(2);
    }
    List<Shape> shapes =
        List.of(
            new Shape("shards", 100, (long) (100e6 * scale), 2000),
            new Shape("small", (int) Math.max(100, 200_000 * scale), 2000, 200));
    int exit = 0;
    for (Shape shape : shapes) {
      if ((chosen.isEmpty() || chosen.contains(shape.name())) && !passes(shape)) {
        exit = 1;
      }
    }
    System.exit(exit);
  }

  private static boolean passes(Shape shape) throws IOException {
    System.out.printf(
        "%n%s: %d files, %d MB%n", shape.name(), shape.files(), shape.bytes() / 1_000_000);
    try (Session session = new Session(false, new Figures())) {
      Site site = session.site();
      try {
        double seconds = Samples.seconds(new Scale(shape, session.newFolder(), site)::run);
        System.out.printf("%s passed in %.0f seconds%n", shape.name(), seconds);
        return true;
      } catch (Exception | AssertionError e) {
        System.out.println(shape.name() + " FAILED: " + e + "\nThe server's log:\n" + site.log());
        return false;
      }
    }
  }

  private void run() throws Exception {
    List<Path> keys =
        List.of(site.subscriberKey(feed), site.subscriberKey(feed), site.subscriberKey(feed));
    publish();
    fetch(keys.get(0), "fetch 1", null);
    fetch(keys.get(1), "fetch 2, the client killed", Process::destroyForcibly);
    fetch(
        keys.get(2),
        "fetch 3, the server killed",
        client -> {
          site.kill();
          site.start();
        });
    trace(keys.get(1));
    System.out.printf(
        "The payload folder holds %d MB.%n",
        LocalFolder.list(site.payloadFolder()).bytes() / 1_000_000);
    steps.time("anchor, export and audit", site::finish);
  }

  private void publish() throws Exception {
    Path dataset = folder.resolve("dataset");
    steps.time(
        "generate",
        () -> WideRows.write(dataset, shape.files(), shape.fileBytes(), shape.textBytes()));
    ProcessBuilder publish = site.command(null, "publish", feed, dataset);
    if (!steps.run("publish, the client killed", publish, partWay(Process::destroyForcibly))) {
      steps.run("publish, resumed", publish);
    }
    steps.time("delete the provider's folder", () -> Folders.delete(dataset));
  }

  private Steps.Fault partWay(Steps.Action action) {
    return new Steps.Fault(shape.bytes() / 3, action);
  }

  /** Fetches, checks the folder against its receipt, keeps some rows as a leak, and deletes it. */
  private void fetch(Path key, String name, Steps.@Nullable Action fault) throws Exception {
    Path inbox = folder.resolve("inbox");
    ProcessBuilder fetch = site.command(key, "fetch", feed, "--out", inbox, "--json");
    if (fault == null) {
      steps.run(name, fetch);
    } else if (!steps.run(name, fetch, partWay(fault))) {
      steps.run("  resumed", fetch);
    }
    Path copy = Path.of(JSON.readTree(steps.output()).path("file").asText());
    List<Path> receipts;
    try (Stream<Path> files = Files.list(inbox)) {
      receipts = files.filter(file -> file.toString().endsWith(".receipt.json")).toList();
    }
    if (receipts.size() != 1) {
      throw new IOException("one delivery left these receipts: " + receipts);
    }
    steps.run(
        "  verify --file",
        site.command(key, "verify", receipts.get(0), "--trust", site.trustFile(), "--file", copy));
    List<String> rows = new ArrayList<>();
    for (int file = shape.files() / 2; rows.size() <= LEAKED_ROWS && file < shape.files(); file++) {
      try (Stream<String> lines = Files.lines(WideRows.path(copy, file))) {
        rows.addAll(lines.skip(rows.isEmpty() ? 0 : 1).limit(LEAKED_ROWS + 1).toList());
      }
    }
    Files.write(leakOf(key), rows);
    steps.time("  delete", () -> Folders.delete(inbox));
  }

  private Path leakOf(Path key) {
    return key.resolveSibling("leak.csv");
  }

  private void trace(Path key) throws Exception {
    Path bundle = folder.resolve("evidence");
    String answer =
        steps.run(
            "trace, with evidence",
            site.command(null, "trace", feed, leakOf(key), "--evidence", bundle, "--json"));
    JsonNode accused = JSON.readTree(answer).path("accused");
    String leaker = key.getFileName().toString().toLowerCase(Locale.ROOT);
    if (accused.size() != 1 || !accused.toString().toLowerCase(Locale.ROOT).contains(leaker)) {
      throw new IOException("the trace should accuse " + leaker + " alone: " + answer);
    }
    steps.run(
        "evidence verify",
        site.command(null, "evidence", "verify", bundle, "--trust", site.trustFile()));
    System.out.printf("The evidence holds %d MB.%n", LocalFolder.list(bundle).bytes() / 1_000_000);
  }
}
