package org.attestream.client;

import org.jspecify.annotations.Nullable;

/** No usable answer came, even after retries. A write may or may not have taken place. */
public final class Unreachable extends ClientException {
  private static final long serialVersionUID = 1L;

  Unreachable(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
