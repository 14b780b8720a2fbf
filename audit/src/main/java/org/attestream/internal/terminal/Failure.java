package org.attestream.internal.terminal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.attestream.record.Json;

/** Ends a command with a message and an exit code, and no stack trace. */
public class Failure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int exit;
  private final transient ObjectNode json;

  public Failure(int exit, String code, String detail) {
    this(exit, Json.object().put("code", code).put("detail", detail));
  }

  /** {@code json} is what {@code --json} prints; it has a {@code code} and a {@code detail}. */
  public Failure(int exit, ObjectNode json) {
    super(json.path("detail").asText(), null, false, false);
    this.exit = exit;
    this.json = json;
  }

  public static Failure usage(String detail) {
    return new Failure(Exit.UNDECIDED, "usage", detail);
  }

  int exit() {
    return exit;
  }

  ObjectNode json() {
    return json;
  }
}
