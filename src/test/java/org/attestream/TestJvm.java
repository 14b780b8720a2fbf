package org.attestream;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Command lines for a JVM that a test forks, with the flags that make it start soonest. */
public record TestJvm(String classPath, List<String> options) {
  public static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  /** For a program that brings its own class path. */
  public static final List<String> QUICK_START =
      List.of(
          "-XX:TieredStopAtLevel=1",
          "-XX:+UseSerialGC",
          "-XX:+UnlockDiagnosticVMOptions",
          "-XX:-BytecodeVerificationRemote");

  public static final TestJvm DEFAULT =
      new TestJvm(System.getProperty("java.class.path"), QUICK_START)
          .with("-Dattestream.home=" + System.getProperty("attestream.home"));

  /** Of two options that set the same thing, the later one counts. */
  public TestJvm with(String... more) {
    return new TestJvm(classPath, Stream.concat(options.stream(), Stream.of(more)).toList());
  }

  /** With a jar whose contents hide those of the class path. */
  public TestJvm preferring(Path jar) {
    return new TestJvm(jar + File.pathSeparator + classPath, options);
  }

  /** A list that the caller may add to. */
  public List<String> command(Class<?> main, Object... arguments) {
    List<String> command = new ArrayList<>(List.of(JAVA));
    command.addAll(options);
    command.addAll(List.of("-cp", classPath, main.getName()));
    Stream.of(arguments).map(Object::toString).forEach(command::add);
    return command;
  }
}
