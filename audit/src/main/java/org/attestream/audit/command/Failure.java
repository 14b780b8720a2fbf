package org.attestream.audit.command;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** Ends a command with a message and an exit code. {@link PrivateCa} throws it. */
public final class Failure extends org.attestream.internal.terminal.Failure {
  private static final long serialVersionUID = 1L;

  public Failure(int exit, String code, String detail) {
    super(exit, code, detail);
  }

  public Failure(int exit, ObjectNode json) {
    super(exit, json);
  }

  public static Failure usage(String detail) {
    return new Failure(Exit.UNDECIDED, "usage", detail);
  }
}
