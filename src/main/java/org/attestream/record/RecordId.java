package org.attestream.record;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;

/** A record's id: its entry's index in the log. */
public record RecordId(@JsonValue long value) implements Comparable<RecordId> {
  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public RecordId {
    if (value < 0 || value > Json.MAX_INTEGER) {
      throw new Malformed(
          value + " is not a record id: expected a whole number from 0 to 2^53 - 1");
    }
  }

  public static RecordId parse(String text) {
    if (!text.matches("[0-9]{1,16}")) {
      throw new Malformed(
          Malformed.quote(text) + " is not a record id: expected a whole number such as 42");
    }
    return new RecordId(Long.parseLong(text));
  }

  @Override
  public int compareTo(RecordId other) {
    return Long.compare(value, other.value);
  }

  @Override
  public String toString() {
    return Long.toString(value);
  }
}
