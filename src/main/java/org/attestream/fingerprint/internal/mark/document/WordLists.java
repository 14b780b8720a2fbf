package org.attestream.fingerprint.internal.mark.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The built-in English rules. Their format is described in {@code v1/terms.txt}. */
final class WordLists {
  private static final String FOLDER = "/org/attestream/fingerprint/document/v1/";
  private static final Pattern TERM = Pattern.compile("\\{([A-Z_]+)}");
  private static final Pattern CONDITION = Pattern.compile("(not )?(after|before) (.+)");

  static final List<Rule> RULES = new WordLists().read();

  private final Map<String, String> terms = new HashMap<>();

  private WordLists() {}

  private List<Rule> read() {
    for (String line : lines("terms")) {
      String[] term = line.split(" ", 2);
      terms.put(term[0], "(?:" + expand(term[1]) + ")");
    }
    List<Rule> rules = new ArrayList<>();
    for (SiteClass kind : SiteClass.BUILT_IN) {
      for (String line : lines(kind.label())) {
        String[] parts = line.split(" :: ", -1);
        List<Rule.Condition> conditions =
            Arrays.stream(parts).skip(1).map(this::condition).toList();
        for (String pair : parts[0].split(" / ", -1)) {
          String[] forms = pair.split(" [=>] ", 2);
          rules.add(new Rule(kind, form(forms[0], forms[1]), form(forms[1], forms[0]), conditions));
          if (pair.contains(" = ")) {
            rules.add(
                new Rule(kind, form(forms[1], forms[0]), form(forms[0], forms[1]), conditions));
          }
        }
      }
    }
    return List.copyOf(rules);
  }

  /** Opposite ", and", the form "and" takes in the space before it. */
  private static String form(String form, String opposite) {
    return (opposite.startsWith(", ") && Character.isLetter(form.charAt(0)) ? " " : "")
        + form.replace('_', ' ');
  }

  private Rule.Condition condition(String text) {
    Matcher parts = CONDITION.matcher(text);
    if (!parts.matches()) {
      throw new IllegalStateException("not a condition: " + text);
    }
    boolean onLeft = parts.group(2).equals("after");
    return new Rule.Condition(
        Pattern.compile("(?:" + expand(parts.group(3)) + (onLeft ? ")$" : ")")),
        onLeft,
        parts.group(1) == null);
  }

  private String expand(String expression) {
    return TERM.matcher(expression)
        .replaceAll(
            term ->
                Matcher.quoteReplacement(
                    Objects.requireNonNull(terms.get(term.group(1)), term.group())));
  }

  private static List<String> lines(String name) {
    try (InputStream in =
        Objects.requireNonNull(WordLists.class.getResourceAsStream(FOLDER + name + ".txt"), name)) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.isBlank() && !line.startsWith("#"))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
