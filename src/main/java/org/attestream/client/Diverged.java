package org.attestream.client;

import java.util.Optional;
import org.attestream.record.Checkpoint;
import org.attestream.record.Receipt;
import org.jspecify.annotations.Nullable;

/**
 * The server has forked its log or rolled it back. Whatever the call obtained is not lost: its
 * receipt is here, and a delivery is in its folder.
 */
public final class Diverged extends Untrustworthy {
  private static final long serialVersionUID = 1L;

  private final transient Checkpoint remembered;
  private final transient Checkpoint shown;
  private final transient @Nullable Receipt receipt;

  Diverged(String message, Checkpoint remembered, Checkpoint shown, @Nullable Receipt receipt) {
    super(message);
    this.remembered = remembered;
    this.shown = shown;
    this.receipt = receipt;
  }

  Diverged adding(String sentence) {
    return new Diverged(getMessage() + ". " + sentence, remembered, shown, receipt);
  }

  /** The signed checkpoint that the client had seen. */
  public Checkpoint remembered() {
    return remembered;
  }

  /** The signed checkpoint that does not go with it. */
  public Checkpoint shown() {
    return shown;
  }

  /** The verified receipt that the call would have returned. */
  public Optional<Receipt> receipt() {
    return Optional.ofNullable(receipt);
  }
}
