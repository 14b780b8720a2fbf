package org.attestream.audit.command;

import org.attestream.audit.Verdict;

/** Exit codes. Scripts depend on them. */
public final class Exit {
  /** Done, or verified. */
  public static final int DONE = 0;

  /** Refused, or proven wrong. */
  public static final int REFUSED = 1;

  /** Bad usage, or could not check. */
  public static final int UNDECIDED = 2;

  private Exit() {}

  public static int of(Verdict verdict) {
    return switch (verdict) {
      case VERIFIED -> DONE;
      case WRONG -> REFUSED;
      case COULD_NOT_CHECK -> UNDECIDED;
    };
  }
}
