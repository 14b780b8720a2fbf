package org.attestream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The project in {@code docs/examples/java}, copied away from the checkout and built by Maven. */
record ClientProject(Path folder, List<Path> classpath) {
  static ClientProject build(Path folder, Path build, String version)
      throws IOException, InterruptedException {
    Path example = Path.of("docs/examples/java");
    try (Stream<Path> files = Files.walk(example)) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve(example.relativize(file)));
      }
    }
    Path repository = folder.resolve("repository");
    Path ours = Files.createDirectories(repository.resolve("org/attestream/attestream/" + version));
    String name = "attestream-" + version;
    Files.copy(Path.of("pom.xml"), ours.resolve(name + ".pom"));
    Files.copy(build.resolve(name + "-client.jar"), ours.resolve(name + "-client.jar"));
    // All else comes from the user's repository, which thus gets no install of ours.
    Path usual = Path.of(System.getProperty("maven.repository"));
    linkMissing(usual, repository);
    linkMissing(usual.resolve("org"), repository.resolve("org"));

    ProcessBuilder maven =
        new ProcessBuilder(
                Path.of(System.getProperty("maven.home"), "bin", "mvn").toString(),
                "-B",
                "-q",
                "-Dmaven.repo.local=" + repository,
                "-Dmdep.outputFile=classpath",
                "compile",
                "dependency:build-classpath")
            .directory(folder.toFile())
            .redirectErrorStream(true);
    maven.environment().put("MAVEN_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
    maven.environment().keySet().removeIf(variable -> variable.matches("MAVEN_(PROJECT)?BASEDIR"));
    Process process = maven.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    List<Path> classpath = new ArrayList<>();
    for (String jar : Files.readString(folder.resolve("classpath")).split(":", -1)) {
      classpath.add(Path.of(jar));
    }
    return new ClientProject(folder, classpath);
  }

  private static void linkMissing(Path from, Path to) throws IOException {
    try (Stream<Path> all = Files.list(from)) {
      for (Path source : all.toList()) {
        if (!Files.exists(to.resolve(source.getFileName()))) {
          Files.createSymbolicLink(to.resolve(source.getFileName()), source);
        }
      }
    }
  }

  String command() {
    return "java -cp '%s:%s' example.FetchAgain"
        .formatted(
            folder.resolve("target/classes"),
            classpath.stream().map(Path::toString).collect(Collectors.joining(":")));
  }
}
