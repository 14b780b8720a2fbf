package org.attestream.internal.terminal;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * The options that may stand before or after a subcommand, or come from the environment. Every
 * command accepts them all; one that uses a setting declares it, so that its help shows it.
 */
final class Settings implements IDefaultValueProvider {
  private static final List<String> NAMES =
      List.of(
          "--server",
          "--token",
          "--key",
          "--password-file",
          "--trust",
          "--tls-ca",
          "--rpc",
          "--database-url",
          "--database-owner-url");

  final Map<String, String> environment;

  Settings(Map<String, String> environment) {
    this.environment = environment;
  }

  static void addTo(CommandSpec command) {
    for (String name : NAMES) {
      addIfAbsent(command, OptionSpec.builder(name).type(String.class).hidden(true));
    }
    addIfAbsent(command, OptionSpec.builder("--json").description("Print only JSON on stdout."));
    addIfAbsent(
        command, OptionSpec.builder("--help", "-h").usageHelp(true).description("Show this help."));
    command.subcommands().values().forEach(sub -> addTo(sub.getCommandSpec()));
  }

  private static void addIfAbsent(CommandSpec command, OptionSpec.Builder option) {
    if (command.findOption(option.names()[0]) == null) {
      command.addOption(option.build());
    }
  }

  @Override
  public @Nullable String defaultValue(ArgSpec argument) {
    if (!(argument instanceof OptionSpec option)
        || !(NAMES.contains(option.longestName())
            || (option.command().userObject() instanceof EnvironmentConfigured
                && !List.of("--help", "--json").contains(option.longestName())))) {
      return null;
    }
    String name = option.longestName();
    for (CommandSpec outer = option.command().parent(); outer != null; outer = outer.parent()) {
      OptionSpec inherited = outer.findOption(name);
      List<String> given = inherited == null ? List.of() : inherited.originalStringValues();
      if (!given.isEmpty()) {
        return given.get(0);
      }
    }
    String value =
        environment.get(
            "ATTESTREAM_" + name.substring(2).toUpperCase(Locale.ROOT).replace('-', '_'));
    return value == null || value.isBlank() ? null : value;
  }
}
