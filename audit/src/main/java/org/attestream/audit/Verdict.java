package org.attestream.audit;

/** The overall result of a set of checks. */
public enum Verdict {
  VERIFIED("verified"),
  /** Something is proven false. */
  WRONG("wrong"),
  /** Nothing is proven false, but a check that was asked for could not be made. */
  COULD_NOT_CHECK("could-not-check");

  private final String label;

  Verdict(String label) {
    this.label = label;
  }

  @Override
  public String toString() {
    return label;
  }
}
