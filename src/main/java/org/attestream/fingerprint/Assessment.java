package org.attestream.fingerprint;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * How well a master carries its feed's mark.
 *
 * @param notes sentences for the provider
 * @param figures the numbers behind them, by name, in a fixed order
 */
public record Assessment(List<String> notes, Map<String, Number> figures) {
  public Assessment {
    notes = List.copyOf(notes);
    figures = Collections.unmodifiableMap(new LinkedHashMap<>(figures));
  }
}
