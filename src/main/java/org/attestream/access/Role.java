package org.attestream.access;

import java.util.Locale;

/** What a caller is to the server. */
public enum Role {
  /** Anyone, with or without a token. */
  PUBLIC,
  PROVIDER,
  AUDITOR,
  /** A consumer or a recipient that signed in with its wallet. */
  PARTY;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
