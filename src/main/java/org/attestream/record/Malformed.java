package org.attestream.record;

/** Input that does not have the form the protocol requires. The message says what to change. */
public final class Malformed extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;
  private static final int QUOTED_LENGTH = 80;

  public Malformed(String message) {
    super(message);
  }

  /** Someone else's text, made short and printable so that it can stand in a message. */
  public static String quote(String text) {
    String shown = text.length() > QUOTED_LENGTH ? text.substring(0, QUOTED_LENGTH) + "..." : text;
    return '"' + shown.replaceAll("[\\p{Cc}\\p{Cf}\\p{Cs}]", "?") + '"';
  }
}
