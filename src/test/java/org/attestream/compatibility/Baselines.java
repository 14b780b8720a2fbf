package org.attestream.compatibility;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.attestream.cli.Main;

/** The baselines, in one folder for each release. A released folder never changes. */
final class Baselines {
  static final String JAVA = "java.txt";
  static final String HTTP = "http.txt";
  static final String COMMANDS = "commands.txt";
  static final String ANSWERS = "answers.txt";

  private static final Path ALL = Path.of("src/test/resources/compatibility");

  private Baselines() {}

  static List<String> releases() throws IOException {
    try (Stream<Path> folders = Files.list(ALL)) {
      return folders.map(folder -> folder.getFileName().toString()).sorted().toList();
    }
  }

  static Surface read(String release, String file) throws IOException {
    return Surface.parse(Files.readString(ALL.resolve(release).resolve(file)));
  }

  /**
   * Takes a release's version and its build folder. The class path must hold that build's jar in
   * place of this checkout's classes.
   */
  public static void main(String[] args) throws Exception {
    String version = args[0];
    Path build = Path.of(args[1]);
    Path loaded = Path.of(Main.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    Path jar = build.resolve("attestream-" + version + ".jar");
    if (!Files.isSameFile(loaded, jar)) {
      throw new IllegalStateException("put " + jar + " on the class path in place of " + loaded);
    }
    Path work = Files.createTempDirectory(Path.of("target"), "baselines").toAbsolutePath();
    Map<String, Surface> surfaces =
        Map.of(
            JAVA, java(build, version),
            HTTP, HttpSurface.offered(),
            COMMANDS, CommandSurface.offered(),
            ANSWERS, Scenario.play(work));
    Path out = Files.createDirectory(Files.createDirectories(ALL).resolve(version));
    for (Map.Entry<String, Surface> surface : surfaces.entrySet()) {
      Files.writeString(out.resolve(surface.getKey()), surface.getValue().toString());
    }
    System.exit(0);
  }

  private static Surface java(Path build, String version)
      throws IOException, ReflectiveOperationException {
    List<String> shipped = new ArrayList<>(types(build.resolve("attestream-audit.jar")));
    shipped.addAll(types(build.resolve("attestream-" + version + "-client.jar")));
    return JavaSurface.promised(
        types(build.resolve("attestream-" + version + ".jar")),
        name -> shipped.contains(name) || name.startsWith("org.attestream.fingerprint."),
        Baselines.class.getClassLoader());
  }

  /** The project's own, without those that Micronaut generates, whose names start with $. */
  private static List<String> types(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return zip.stream()
          .map(ZipEntry::getName)
          .filter(name -> name.matches("org/attestream/(\\w+/)*\\w[\\w$]*\\.class"))
          .map(name -> name.replaceFirst("\\.class$", "").replace('/', '.'))
          .toList();
    }
  }
}
