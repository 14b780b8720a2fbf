package org.attestream.cli;

import java.time.Duration;
import org.attestream.access.Tokens;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Mark;
import org.attestream.internal.terminal.DurationText;
import org.attestream.record.Json;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Fills picocli's default-value variable in the help from the code, as a user would type it. */
final class HelpDefaults {
  private HelpDefaults() {}

  /** Replaces the command's source of defaults, so that no value of the environment is shown. */
  static Help help(CommandSpec command, Help.ColorScheme colors) {
    return new Help(command.defaultValueProvider(HelpDefaults::text), colors);
  }

  private static @Nullable String text(ArgSpec argument) {
    Object value = argument.initialValue();
    if (value == null && argument instanceof OptionSpec option) {
      value = appliedLater(option.longestName());
    }
    if (value instanceof Duration duration) {
      return DurationText.format(duration);
    }
    if (value instanceof Double chance) {
      return chance.toString().replace(".0E", "e");
    }
    // Null has picocli print the field's own value, and keeps a required number required.
    return value instanceof String text ? text : null;
  }

  /** The defaults of options that stay null, for the server or the mark to fill in. */
  private static @Nullable Object appliedLater(String option) {
    return switch (option) {
      case "--bound" -> Fingerprint.DEFAULT_BOUND;
      case "--expires-in" -> Tokens.DEFAULT_LIFETIME;
      case "--psnr" ->
          Mark.parse(Json.object().put("type", "image")).toJson().path("psnr").asText();
      default -> null;
    };
  }
}
