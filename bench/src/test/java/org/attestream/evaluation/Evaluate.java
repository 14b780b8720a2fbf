package org.attestream.evaluation;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The program behind {@code bench/evaluate}. */
@Command(
    name = "bench/evaluate",
    description = "Traces seeded leaks of real files. Exits with 1 if a target is missed.")
public final class Evaluate implements Callable<Integer> {
  private static final Map<String, Suite> SUITES = new TreeMap<>();

  static {
    SUITES.put("documents", new DocumentSuite());
    SUITES.put("images", new ImageSuite());
    SUITES.put("tables", new TableSuite());
  }

  @Parameters(paramLabel = "SUITE", description = "The suites to run; all by default.")
  List<String> names = new ArrayList<>();

  @Option(names = "--quick", description = "Runs a tenth of the trials.")
  boolean quick;

  @Option(names = "--json", description = "Prints one JSON object for each experiment.")
  boolean json;

  @Option(names = "--data", paramLabel = "DIR", description = "Default: ../shared/data.")
  Path data = Path.of(System.getProperty("attestream.home", "."), "../shared/data").normalize();

  @Option(names = "--help", usageHelp = true, description = "Shows this help.")
  boolean help;

  private boolean missed;

  public static void main(String[] args) {
    CommandLine command = new CommandLine(new Evaluate());
    command.getCommandSpec().exitCodeOnExecutionException(2);
    System.exit(command.execute(args));
  }

  @Override
  public Integer call() throws IOException {
    if (!SUITES.keySet().containsAll(names)) {
      System.err.println("evaluate: unknown suite in " + names + "; use " + SUITES.keySet());
      return 2;
    }
    Path scratch = Files.createTempDirectory("attestream-evaluation");
    try {
      if (!json) {
        System.out.println(Result.HEADING);
      }
      for (String name : names.isEmpty() ? SUITES.keySet() : names) {
        SUITES.get(name).run(new Bench(data, scratch, quick, this::print));
      }
      return missed ? 1 : 0;
    } catch (NoSuchFileException e) {
      System.err.println("evaluate: " + e.getMessage());
      return 2;
    } finally {
      try (Stream<Path> files = Files.list(scratch)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(scratch);
    }
  }

  private void print(Result result) {
    missed |= !result.met();
    System.out.println(json ? new ObjectMapper().valueToTree(result).toString() : result.toLine());
  }
}
