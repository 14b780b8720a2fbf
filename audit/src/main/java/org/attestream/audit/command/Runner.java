package org.attestream.audit.command;

import java.util.Map;
import java.util.function.UnaryOperator;
import picocli.CommandLine;

/**
 * Runs a tree of commands, and returns the exit code.
 *
 * @deprecated It is no tool for auditors, and stays only for programs that use it.
 */
@Deprecated
public final class Runner {
  private Runner() {}

  public static int run(
      CommandLine line,
      Map<String, String> environment,
      UnaryOperator<Throwable> translate,
      String... args) {
    return org.attestream.internal.terminal.Runner.run(line, environment, translate, args);
  }
}
