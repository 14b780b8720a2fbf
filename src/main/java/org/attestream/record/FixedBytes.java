package org.attestream.record;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An immutable value of a fixed number of bytes, written as hex. */
abstract class FixedBytes {
  private final byte[] bytes;

  FixedBytes(byte[] bytes, int length) {
    if (bytes.length != length) {
      throw new Malformed("expected " + length + " bytes, found " + bytes.length);
    }
    this.bytes = bytes.clone();
  }

  public byte[] bytes() {
    return bytes.clone();
  }

  @Override
  @SuppressWarnings("EqualsGetClass") // A nonce never equals a hash, whatever its bytes.
  public final boolean equals(@Nullable Object other) {
    return other != null
        && getClass() == other.getClass()
        && Arrays.equals(bytes, ((FixedBytes) other).bytes);
  }

  @Override
  public final int hashCode() {
    return Arrays.hashCode(bytes);
  }

  @JsonValue
  @Override
  public String toString() {
    return Hex.format(bytes);
  }
}
