package org.attestream.internal.terminal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.attestream.record.Malformed;
import picocli.CommandLine;
import picocli.CommandLine.IHelpFactory;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Runs a tree of commands, and turns whatever goes wrong into a message and an exit code. */
public final class Runner {
  private Runner() {}

  /**
   * Returns the exit code.
   *
   * @param translate turns the exceptions that only the caller knows into {@link Failure}s, and
   *     returns the others as they are
   */
  public static int run(
      CommandLine line,
      Map<String, String> environment,
      UnaryOperator<Throwable> translate,
      String... args) {
    Settings.addTo(line.getCommandSpec());
    // What users type is never a pattern: neither @file nor ${variable}.
    line.setExpandAtFiles(false).setInterpolateVariables(false);
    // The help holds nothing that users typed, and needs its variables for the defaults.
    IHelpFactory help = line.getHelpFactory();
    line.setHelpFactory((spec, colors) -> help.create(spec.interpolateVariables(true), colors));
    line.setDefaultValueProvider(new Settings(environment));
    Terminal terminal = new Terminal(line, List.of(args));
    line.setParameterExceptionHandler((e, unused) -> report(terminal, usage(e)));
    line.setExecutionExceptionHandler(
        (e, command, parsed) -> {
          if (environment.containsKey("ATTESTREAM_DEBUG")) {
            e.printStackTrace(line.getErr());
          }
          return report(terminal, failure(translate.apply(e)));
        });
    int exit;
    try {
      exit = line.execute(args);
    } catch (VirtualMachineError | LinkageError e) {
      // Left alone, the JVM would exit with 1, which says "proven wrong".
      exit = report(terminal, failure(e));
    }
    if (line.getOut().checkError() && exit == Exit.DONE) {
      terminal.note("attestream: the output could not be written");
      return Exit.UNDECIDED;
    }
    return exit;
  }

  /** The environment variables of a running command. */
  public static Map<String, String> environment(CommandSpec command) {
    return ((Settings) command.root().defaultValueProvider()).environment;
  }

  private static int report(Terminal terminal, Failure failure) {
    terminal.note("attestream: " + failure.getMessage());
    if (terminal.wantsJson()) {
      terminal.json(failure.json());
    }
    return failure.exit();
  }

  private static Failure usage(ParameterException e) {
    String message = e.getCause() instanceof Malformed cause ? cause.getMessage() : e.getMessage();
    if (e instanceof UnmatchedArgumentException unmatched
        && !unmatched.getSuggestions().isEmpty()) {
      message += " (did you mean " + unmatched.getSuggestions().get(0) + "?)";
    }
    Set<String> choices = e.getCommandLine().getSubcommands().keySet();
    if (!choices.isEmpty()
        && message != null
        && message.startsWith("Missing required subcommand")) {
      message = "name a command: " + String.join(", ", choices);
    }
    return Failure.usage(
        message + "; see '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'");
  }

  private static Failure failure(Throwable e) {
    if (e instanceof Failure failure) {
      return failure;
    }
    if (e instanceof Malformed || e instanceof InvalidPathException) {
      return Failure.usage(String.valueOf(e.getMessage()));
    }
    if (e instanceof UncheckedIOException && e.getCause() != null) {
      return failure(e.getCause());
    }
    if (e instanceof IOException) {
      return new Failure(Exit.UNDECIDED, "io", e.getMessage() + cause(e));
    }
    return new Failure(
        Exit.UNDECIDED, "internal", e + " (set ATTESTREAM_DEBUG=1 to see where it happened)");
  }

  /** These exceptions' messages hold only the path. */
  private static String cause(Throwable e) {
    if (e instanceof NoSuchFileException) {
      return ": no such file or folder";
    }
    if (e instanceof AccessDeniedException) {
      return ": permission denied";
    }
    return e instanceof FileAlreadyExistsException ? ": a file of that name exists already" : "";
  }
}
