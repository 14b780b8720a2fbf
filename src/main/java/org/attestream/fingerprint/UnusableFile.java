package org.attestream.fingerprint;

/** A master that cannot be marked or a leak that cannot be read. Names the place and the fix. */
public final class UnusableFile extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final boolean nothingToMark;

  public UnusableFile(String message) {
    this(message, false);
  }

  private UnusableFile(String message, boolean nothingToMark) {
    super(message);
    this.nothingToMark = nothingToMark;
  }

  /** The same refusal, of a file that shows no damage but lacks what the feed marks. */
  public UnusableFile asNothingToMark() {
    return new UnusableFile(String.valueOf(getMessage()), true);
  }

  /** Whether a folder may hold this file, which is then delivered without a mark. */
  public boolean hasNothingToMark() {
    return nothingToMark;
  }
}
