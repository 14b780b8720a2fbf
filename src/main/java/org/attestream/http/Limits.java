package org.attestream.http;

/**
 * The most that one request may ask for.
 *
 * @param fileBytes the size of a dataset or a leak
 * @param jsonBytes the size of any other body
 */
public record Limits(long fileBytes, int jsonBytes, int jsonDepth, int pageSize) {
  public static final Limits DEFAULT = new Limits(16L << 30, 64 << 10, 12, 1000);
}
