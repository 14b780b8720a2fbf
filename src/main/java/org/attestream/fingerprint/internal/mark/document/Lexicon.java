package org.attestream.fingerprint.internal.mark.document;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The rules of one feed, by their first character. Immutable. */
public final class Lexicon {
  private final Map<Character, List<Rule>> byInitial = new HashMap<>();
  private final List<String> ownForms;

  public Lexicon(List<Equivalence> own, Set<SiteClass> without) {
    ownForms = own.stream().flatMap(pair -> Stream.of(pair.one(), pair.other())).toList();
    own.stream()
        .flatMap(
            pair ->
                Stream.of(
                    new Rule(SiteClass.CUSTOM, pair.one(), pair.other(), List.of()),
                    new Rule(SiteClass.CUSTOM, pair.other(), pair.one(), List.of())))
        .sorted(Comparator.comparingInt(rule -> -rule.from().length()))
        .forEach(this::add);
    WordLists.RULES.stream().filter(rule -> !without.contains(rule.kind())).forEach(this::add);
  }

  private void add(Rule rule) {
    byInitial.computeIfAbsent(fold(rule.from().charAt(0)), initial -> new ArrayList<>()).add(rule);
  }

  private static char fold(char c) {
    return c == '’' ? '\'' : Character.toLowerCase(c);
  }

  List<Rule> startingWith(char initial) {
    return byInitial.getOrDefault(fold(initial), List.of());
  }

  /** The provider's own forms, which also tell what code page its files are in. */
  List<String> ownForms() {
    return ownForms;
  }
}
