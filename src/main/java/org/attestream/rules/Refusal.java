package org.attestream.rules;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;

/** A request or an entry that may not pass. The message names the cause and, if any, the fix. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Code code;
  private final transient @Nullable RecordId earlier;
  private final transient @Nullable Owed owed;

  public Refusal(Code code, String message) {
    this(code, message, null, null);
  }

  private Refusal(Code code, String message, @Nullable RecordId earlier, @Nullable Owed owed) {
    super(message, null, false, false);
    this.code = code;
    this.earlier = earlier;
    this.owed = owed;
  }

  static Refusal clash(Code code, String message, RecordId earlier) {
    return new Refusal(code, message, earlier, null);
  }

  static Refusal owing(Code code, String message, @Nullable Owed owed) {
    return new Refusal(code, message, null, owed);
  }

  public Code code() {
    return code;
  }

  /** The record that stands in the way. If it says the same, the request was a retry. */
  public Optional<RecordId> earlier() {
    return Optional.ofNullable(earlier);
  }

  /** The missing report, when that is why the gate refuses. */
  public Optional<Owed> owed() {
    return Optional.ofNullable(owed);
  }

  @Override
  public String getMessage() {
    return requireNonNull(super.getMessage());
  }
}
