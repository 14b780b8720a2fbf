package org.attestream.fingerprint;

/** A master that cannot be marked or a leak that cannot be read. Names the place and the fix. */
public final class UnusableFile extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public UnusableFile(String message) {
    super(message);
  }
}
