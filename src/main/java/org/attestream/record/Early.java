package org.attestream.record;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** What the gate does when a consumer asks for more while a report is owed but not yet overdue. */
public enum Early {
  /** Refuse, without suspending. */
  HOLD,
  /** Deliver. The clock keeps running from the oldest delivery that is owed a report. */
  ALLOW;

  @JsonCreator
  public static Early parse(String text) {
    return switch (text) {
      case "hold" -> HOLD;
      case "allow" -> ALLOW;
      default ->
          throw new Malformed(
              Malformed.quote(text) + " is not an early-delivery policy: use hold or allow");
    };
  }

  @JsonValue
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
