package org.attestream.client;

import org.attestream.api.Problem;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;

/** The request was turned down, and sending it again will not help. */
public final class Refused extends ClientException {
  private static final long serialVersionUID = 1L;

  private final transient Problem problem;

  Refused(Problem problem) {
    super(problem.detail(), null);
    this.problem = problem;
  }

  /** For a request that the client itself can see the log would refuse. */
  Refused(Code code, String detail) {
    this(Problem.of(new Refusal(code, detail)));
  }

  public Problem problem() {
    return problem;
  }

  public boolean is(Code code) {
    return problem.code().equals(code.toString());
  }
}
