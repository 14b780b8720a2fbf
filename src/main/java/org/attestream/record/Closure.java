package org.attestream.record;

/** Ends a stream. New terms open it again. */
public record Closure(StreamKey stream) implements StreamChange {
  @Override
  public Kind kind() {
    return Kind.CLOSURE;
  }
}
