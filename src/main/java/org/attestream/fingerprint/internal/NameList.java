package org.attestream.fingerprint.internal;

import java.util.ArrayList;
import java.util.List;
import org.attestream.record.Malformed;

/** Counts files, and keeps the first few names for a message. Not thread-safe. */
public final class NameList {
  private static final int SHOWN = 10;

  private final List<String> first = new ArrayList<>();
  private int count;

  public void add(String name) {
    if (count++ < SHOWN) {
      first.add(Malformed.quote(name));
    }
  }

  public int count() {
    return count;
  }

  @Override
  public String toString() {
    return String.join(", ", first) + (count > SHOWN ? " and " + (count - SHOWN) + " more" : "");
  }
}
