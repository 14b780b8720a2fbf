package org.attestream.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Runs other programs, the command line through its launcher as users do. */
final class Programs {
  private static final String LAUNCHER = System.getProperty("attestream.launcher");

  private Programs() {}

  static ProcessBuilder attestream(Path home, Object... arguments) {
    ProcessBuilder program = of(Stream.concat(Stream.of(LAUNCHER), Stream.of(arguments)).toArray());
    program.environment().keySet().removeIf(name -> name.startsWith("ATTESTREAM_"));
    program.environment().put("ATTESTREAM_HOME", home.toString());
    return program;
  }

  static ProcessBuilder inSmallHeap(ProcessBuilder program) {
    program.environment().merge("JAVA_OPTS", "-Xmx256m", (given, heap) -> given + " " + heap);
    return program;
  }

  static ProcessBuilder of(Object... words) {
    return new ProcessBuilder(Stream.of(words).map(Object::toString).toList());
  }

  /** All that it printed. Throws unless it exits with 0. */
  static String run(ProcessBuilder program) throws IOException, InterruptedException {
    Process process = program.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException(program.command().get(0) + " failed: " + output);
    }
    return output;
  }
}
