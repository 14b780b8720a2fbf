package org.attestream.cli;

import java.util.List;
import picocli.CommandLine.Command;

/**
 * The text of a bare {@code attestream --help}, from the commands' annotations. Having picocli
 * model every command to print a line of each takes longer than all the rest of a start.
 */
final class Overview {
  private static final int WIDTH = 80;

  private Overview() {}

  static String of(Command root, List<Command> commands) {
    StringBuilder text = new StringBuilder();
    paragraph(text, "Usage: " + root.name() + " [-hV] [--json] COMMAND");
    paragraph(text, root.description()[0]);
    paragraph(text, "  -h, --help      Show this help.");
    paragraph(text, "      --json      Print only JSON on stdout.");
    paragraph(text, "  -V, --version   Show the version.");
    paragraph(text, "Commands:");
    int column = 0;
    for (Command command : commands) {
      column = Math.max(column, command.name().length() + 4);
    }
    for (Command command : commands) {
      text.append("  ")
          .append(command.name())
          .append(" ".repeat(column - command.name().length() - 2));
      wrap(text, command.description()[0], column);
    }
    for (String footer : root.footer()) {
      text.append('\n');
      paragraph(text, footer.replace("%n", ""));
    }
    return text.toString();
  }

  private static void paragraph(StringBuilder text, String words) {
    wrap(text, words, 0);
  }

  private static void wrap(StringBuilder text, String words, int column) {
    String rest = words;
    while (column + rest.length() > WIDTH && rest.lastIndexOf(' ', WIDTH - column) > 0) {
      int end = rest.lastIndexOf(' ', WIDTH - column);
      text.append(rest, 0, end).append('\n').append(" ".repeat(column));
      rest = rest.substring(end + 1);
    }
    text.append(rest).append('\n');
  }
}
