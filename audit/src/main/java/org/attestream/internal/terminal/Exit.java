package org.attestream.internal.terminal;

/** Exit codes. Scripts depend on them. */
public final class Exit {
  /** Done, or verified. */
  public static final int DONE = 0;

  /** Refused, or proven wrong. */
  public static final int REFUSED = 1;

  /** Bad usage, or could not check. */
  public static final int UNDECIDED = 2;

  private Exit() {}
}
