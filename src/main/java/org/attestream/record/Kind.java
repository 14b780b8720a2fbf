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
  DISTRIBUTION,
  UPGRADE,
  TERMS_V2,
  DELIVERY_V2,
  FOLDER,
  WITHDRAWAL,
  CREDIT,
  SKIP,
  MOVE,
  KEY_EPOCH,
  FEED_MARK;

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

  /** The version of the protocol that introduced the kind. */
  public int version() {
    return compareTo(UPGRADE) < 0 ? 1 : 2;
  }

  /**
   * The kind whose part this one plays: a later form of terms, of a delivery or of a preparation is
   * listed, linked and billed as one. Any other kind is its own base.
   */
  public Kind base() {
    return switch (this) {
      case TERMS_V2 -> TERMS;
      case DELIVERY_V2 -> DELIVERY;
      case FOLDER -> PREPARATION;
      default -> this;
    };
  }

  static boolean isKnown(String text) {
    return ALL.stream().anyMatch(kind -> kind.label.equals(text));
  }

  @JsonValue
  @Override
  public String toString() {
    return label;
  }
}
