package org.attestream.record;

/** Lets a stream flow again, and forgives the reports that it owes. */
public record Reinstatement(StreamKey stream) implements StreamChange {
  @Override
  public Kind kind() {
    return Kind.REINSTATEMENT;
  }
}
