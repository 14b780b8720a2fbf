package org.attestream.api;

/** The API's own HTTP headers. */
public final class Headers {
  /**
   * In a request: the newest protocol version that the client understands. Without it the server
   * answers in the words of version 1, or refuses with {@code client-too-old}.
   */
  public static final String VERSION = "Attestream-Version";

  /** In an answer: the id of the {@code upgrade} entry that this request caused. */
  public static final String UPGRADED = "Attestream-Upgraded";

  /**
   * In the answer to a publication: the id of an earlier dataset of the feed with the same bytes.
   */
  public static final String DUPLICATE_OF = "Attestream-Duplicate-Of";

  /** With evidence: the addresses, between commas, whose streams began a new key epoch for it. */
  public static final String REKEYED = "Attestream-Rekeyed";

  /**
   * With evidence from a log that is not upgraded: the addresses, between commas, whose revealed
   * key marks their later copies too.
   */
  public static final String KEYS_IN_USE = "Attestream-Keys-In-Use";

  /**
   * In a request for a sealed file, as {@code true}: the client follows a redirect to a bucket, and
   * does not send its token there.
   */
  public static final String DIRECT = "Attestream-Direct";

  private Headers() {}
}
