package org.attestream.fingerprint.internal.mark.document;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.attestream.record.Malformed;

/** The kinds of site. Where two could start at one place, the earlier kind wins. */
public enum SiteClass {
  CUSTOM,
  PUNCTUATION,
  CONTRACTIONS,
  WORDING,
  SPELLING,
  TYPOGRAPHY;

  public static final Set<SiteClass> BUILT_IN =
      Collections.unmodifiableSet(EnumSet.complementOf(EnumSet.of(CUSTOM)));

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Takes the singular too. */
  public static SiteClass parse(String name) {
    String folded = name.strip().toLowerCase(Locale.ROOT);
    return BUILT_IN.stream()
        .filter(one -> one.label().equals(folded) || one.label().equals(folded + "s"))
        .findFirst()
        .orElseThrow(
            () ->
                new Malformed(
                    "there is no class of site "
                        + Malformed.quote(name)
                        + "; use "
                        + BUILT_IN.stream()
                            .map(SiteClass::label)
                            .collect(Collectors.joining(", "))));
  }
}
