package org.attestream.internal.terminal;

import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/**
 * A command's output. Under {@code --json} stdout holds only JSON, and text goes to stderr. No
 * control character passes, since much of the text comes from a server or a stranger's file.
 */
public class Terminal {
  private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

  private final PrintWriter out;
  private final PrintWriter err;
  private final boolean json;

  Terminal(CommandLine line, List<String> args) {
    this.out = line.getOut();
    this.err = line.getErr();
    this.json = args.contains("--json");
  }

  /** The terminal of a running command. */
  public Terminal(CommandSpec spec) {
    this(spec.root().commandLine(), spec.root().commandLine().getParseResult().originalArgs());
  }

  public boolean wantsJson() {
    return json;
  }

  /** Prints one line of the result, for people. */
  public void line(String text) {
    write(json ? err : out, printable(text));
  }

  /** Prints one line of progress or advice, to stderr. */
  public void note(String text) {
    write(err, printable(text));
  }

  /** Overwrites the current line of stderr. */
  void redraw(String text) {
    err.print("\r" + printable(text) + "\u001b[K");
    err.flush();
  }

  /** Whether a person is watching. From Java 22 on, a console may exist without a terminal. */
  @SuppressWarnings("SystemConsoleNull") // Before Java 22 it is null; later ones are asked below.
  static boolean isInteractive() {
    Console console = System.console();
    if (console == null || "dumb".equals(System.getenv("TERM"))) {
      return false;
    }
    try {
      return Boolean.TRUE.equals(Console.class.getMethod("isTerminal").invoke(console));
    } catch (ReflectiveOperationException beforeJava22) {
      return true;
    }
  }

  /** Prints a value whose {@code toString} is JSON, in ASCII so that no locale can garble it. */
  public void json(Object value) {
    StringBuilder ascii = new StringBuilder();
    String text = value.toString();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      ascii.append(c < 0x7f ? String.valueOf(c) : "\\u" + HexFormat.of().toHexDigits(c));
    }
    write(out, ascii.toString());
  }

  /** Prints rows in aligned columns. */
  public void table(List<List<String>> rows) {
    int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
    for (List<String> row : rows) {
      for (int i = 0; i < row.size(); i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    for (List<String> row : rows) {
      StringBuilder text = new StringBuilder();
      for (int i = 0; i < row.size(); i++) {
        text.append(row.get(i)).append(" ".repeat(widths[i] - row.get(i).length() + 2));
      }
      line(text.toString().stripTrailing());
    }
  }

  private static String printable(String text) {
    return UNPRINTABLE.matcher(text.replace('\n', ' ')).replaceAll("");
  }

  private static void write(PrintWriter to, String text) {
    to.println(text);
    to.flush();
  }

  /** A standard stream that, unlike {@code System.out}, lets a failed write be noticed. */
  public static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(new FileOutputStream(stream), true, Charset.defaultCharset());
  }
}
