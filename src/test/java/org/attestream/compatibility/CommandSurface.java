package org.attestream.compatibility;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.attestream.audit.command.AuditorMain;
import org.attestream.audit.command.Runner;
import org.attestream.cli.Main;
import org.attestream.cli.Run;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Describes both programs' commands, from picocli's model, and the variables that they use. */
final class CommandSurface {
  /** A string constant of a class file (tag 1, then its length) that is just a variable's name. */
  private static final Pattern VARIABLE =
      Pattern.compile("(?s)\\x01\\x00.((?:ATTESTREAM|AWS)_[A-Z_]+)(?![ -~])");

  /** An empty environment that notes the variables asked for. */
  private static final class Lookups extends HashMap<String, String> {
    final List<Object> asked = new ArrayList<>();

    @Override
    public @Nullable String get(Object name) {
      asked.add(name);
      return null;
    }
  }

  private CommandSurface() {}

  static Surface offered() throws Exception {
    Surface surface = new Surface();
    List<Class<?>> commands = new ArrayList<>();
    for (Map.Entry<String, String> file : classFiles().entrySet()) {
      VARIABLE
          .matcher(file.getValue())
          .results()
          .forEach(constant -> surface.part("variables").part(constant.group(1)));
      if (file.getValue().contains(Command.class.descriptorString())) {
        commands.add(Class.forName(file.getKey()));
      }
    }
    describe(surface.part("attestream"), mainProgram(commands));
    // Main adds this option itself, so the model lacks it.
    if (Run.of(Map.of(), "--version").exit() == 0) {
      surface.part("attestream").part("--version");
    }
    describe(surface.part("attestream-audit.jar"), new CommandLine(AuditorMain.class));
    return surface;
  }

  /** {@link Main} builds only the command that is named, so this asks it for each in turn. */
  private static CommandLine mainProgram(List<Class<?>> commands) {
    List<Class<?>> nested =
        commands.stream()
            .filter(type -> type != AuditorMain.class && type.isAnnotationPresent(Command.class))
            .flatMap(type -> Stream.of(type.getAnnotation(Command.class).subcommands()))
            .toList();
    CommandLine line = new CommandLine(CommandSpec.create());
    for (Class<?> type : commands) {
      Command command = type.getAnnotation(Command.class);
      if (command != null
          && !nested.contains(type)
          && Run.of(Map.of(), command.name(), "--help")
              .out()
              .contains("Usage: attestream " + command.name() + " ")) {
        line.addSubcommand(type);
      }
    }
    return line;
  }

  @SuppressWarnings("deprecation") // This is the runner's name in every release.
  static void describe(Surface surface, CommandLine line) throws Exception {
    // The runner adds the options that all commands share, and reads the environment.
    Lookups environment = new Lookups();
    line.setOut(new PrintWriter(Writer.nullWriter()));
    Runner.run(line, environment, UnaryOperator.identity(), "--help");
    describe(surface, line, environment);
  }

  private static void describe(Surface surface, CommandLine line, Lookups environment)
      throws Exception {
    for (OptionSpec option : line.getCommandSpec().options()) {
      environment.asked.clear();
      line.getDefaultValueProvider().defaultValue(option);
      List<Object> variables = List.copyOf(environment.asked);
      for (String name : option.names()) {
        Surface part =
            describe(surface.part(name), option)
                .with("flag", option.arity().min() == 0)
                .with("value", option.arity().max() > 0);
        variables.forEach(variable -> part.with("$" + variable));
      }
    }
    line.getCommandSpec()
        .positionalParameters()
        .forEach(word -> describe(surface.part("positional " + word.index().min()), word));
    // An alias is a key of this map too.
    for (Map.Entry<String, CommandLine> command : line.getSubcommands().entrySet()) {
      describe(surface.part(command.getKey()), command.getValue(), environment);
    }
  }

  private static Surface describe(Surface surface, ArgSpec argument) {
    return surface
        .with(Surface.REQUIRED, argument.required())
        .with("repeatable", argument.isMultiValue())
        .with("several values", argument.arity().max() > 1)
        .with("split at " + argument.splitRegex(), !argument.splitRegex().isEmpty());
  }

  /** The product's classes by name, with one character for each byte. */
  private static Map<String, String> classFiles() throws IOException, URISyntaxException {
    Path source = Path.of(Main.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    if (Files.isDirectory(source)) {
      return classFiles(source);
    }
    try (FileSystem jar = FileSystems.newFileSystem(source)) {
      return classFiles(jar.getPath("/"));
    }
  }

  private static Map<String, String> classFiles(Path root) throws IOException {
    Map<String, String> classes = new HashMap<>();
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.filter(path -> path.toString().endsWith(".class")).toList()) {
        String name = root.relativize(file).toString().replaceFirst("\\.class$", "");
        classes.put(name.replace('/', '.'), Files.readString(file, ISO_8859_1));
      }
    }
    return classes;
  }
}
