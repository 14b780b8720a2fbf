package org.attestream.record;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.Locale;

/** The kinds of entry. */
public enum Kind {
  GENESIS,
  ANCHOR_TARGET,
  FEED,
  TERMS,
  SUSPENSION,
  REINSTATEMENT,
  CLOSURE,
  PREPARATION,
  DELIVERY,
  DERIVATIVE,
  DISTRIBUTION;

  private static final List<Kind> ALL = List.of(values());

  private final String label = name().toLowerCase(Locale.ROOT).replace('_', '-');

  @JsonCreator
  public static Kind parse(String text) {
    for (Kind kind : ALL) {
      if (kind.label.equals(text)) {
        return kind;
      }
    }
    throw new Malformed(Malformed.quote(text) + " is not a kind of entry: expected one of " + ALL);
  }

  @JsonValue
  @Override
  public String toString() {
    return label;
  }
}
