package org.attestream.compatibility;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * What a program can rely on, as a tree of named parts with traits: a type and its members, a route
 * and its parameters, an answer and its fields.
 *
 * <p>A later surface is compatible if it keeps every part and trait, and adds no obligation. As
 * text, each part is one line, indented by its depth, with a bar before each trait.
 */
final class Surface {
  /** An obligation: callers must supply this part. */
  static final String REQUIRED = "required";

  /** An obligation, if its type was {@link #EXTENDABLE}: subtypes must supply this method. */
  static final String ABSTRACT = "abstract";

  static final String EXTENDABLE = "extendable";

  private static final String INDENT = "  ";
  private static final String BAR = " | ";

  private final Set<String> traits = new TreeSet<>();
  private final Map<String, Surface> parts = new TreeMap<>();

  /** The part of that name, which is added if it is new. */
  Surface part(String name) {
    return parts.computeIfAbsent(name, unused -> new Surface());
  }

  Set<String> names() {
    return parts.keySet();
  }

  Surface with(String trait) {
    traits.add(trait);
    return this;
  }

  Surface with(String trait, boolean holds) {
    return holds ? with(trait) : this;
  }

  /** Each way in which the later surface breaks a program written against this one. */
  List<String> brokenBy(Surface later) {
    List<String> breaks = new ArrayList<>();
    compare(later, "", breaks);
    return breaks;
  }

  private void compare(Surface later, String path, List<String> breaks) {
    for (String trait : traits) {
      if (!later.traits.contains(trait) && !trait.equals(REQUIRED) && !trait.equals(ABSTRACT)) {
        breaks.add(path + "lost '" + trait + "', and has " + later.traits);
      }
    }
    parts.forEach(
        (name, part) -> {
          Surface kept = later.parts.get(name);
          if (kept == null) {
            breaks.add(path + name + " is gone");
          } else {
            part.compare(kept, path + name + " > ", breaks);
          }
        });
    List<String> obligations =
        traits.contains(EXTENDABLE) ? List.of(REQUIRED, ABSTRACT) : List.of(REQUIRED);
    later.parts.forEach(
        (name, part) -> {
          Set<String> before = parts.getOrDefault(name, new Surface()).traits;
          obligations.stream()
              .filter(trait -> part.traits.contains(trait) && !before.contains(trait))
              .forEach(trait -> breaks.add(path + name + " is now " + trait));
        });
  }

  static Surface parse(String text) {
    List<Surface> ancestors = new ArrayList<>(List.of(new Surface()));
    for (String line : text.lines().toList()) {
      String content = line.stripLeading();
      int depth = (line.length() - content.length()) / INDENT.length();
      List<String> words = List.of(content.split(" \\| ", -1));
      Surface part = ancestors.get(depth).part(words.get(0));
      part.traits.addAll(words.subList(1, words.size()));
      ancestors.subList(depth + 1, ancestors.size()).clear();
      ancestors.add(part);
    }
    return ancestors.get(0);
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    parts.forEach(
        (name, part) -> {
          text.append(name);
          part.traits.forEach(trait -> text.append(BAR).append(trait));
          text.append('\n').append(part.toString().indent(INDENT.length()));
        });
    return text.toString();
  }
}
