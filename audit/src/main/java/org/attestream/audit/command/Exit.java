package org.attestream.audit.command;

import org.attestream.audit.Verdict;

/** The exit codes, and which one a verdict gets. */
public final class Exit {
  public static final int DONE = org.attestream.internal.terminal.Exit.DONE;
  public static final int REFUSED = org.attestream.internal.terminal.Exit.REFUSED;
  public static final int UNDECIDED = org.attestream.internal.terminal.Exit.UNDECIDED;

  private Exit() {}

  public static int of(Verdict verdict) {
    return switch (verdict) {
      case VERIFIED -> DONE;
      case WRONG -> REFUSED;
      case COULD_NOT_CHECK -> UNDECIDED;
    };
  }
}
