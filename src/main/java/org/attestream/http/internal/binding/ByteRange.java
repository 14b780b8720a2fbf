package org.attestream.http.internal.binding;

import java.math.BigInteger;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The part of a file that a Range header asks for (RFC 9110, section 14). It may be empty. */
public record ByteRange(long offset, long length) {
  private static final Pattern ONE =
      Pattern.compile("bytes=([0-9]{0,40})-([0-9]{0,40})", Pattern.CASE_INSENSITIVE);

  /** Nothing for several ranges or an invalid one, which a server may ignore. */
  public static Optional<ByteRange> parse(@Nullable String header, long size) {
    Matcher range = ONE.matcher(header == null ? "" : header.strip());
    if (!range.matches() || (range.group(1).isEmpty() && range.group(2).isEmpty())) {
      return Optional.empty();
    }
    if (range.group(1).isEmpty()) {
      long length = atMost(range.group(2), size);
      return Optional.of(new ByteRange(size - length, length));
    }
    long first = atMost(range.group(1), size);
    long last = range.group(2).isEmpty() ? size : atMost(range.group(2), size);
    return last < first
        ? Optional.empty()
        : Optional.of(new ByteRange(first, Math.min(last + 1, size) - first));
  }

  private static long atMost(String digits, long limit) {
    return new BigInteger(digits).min(BigInteger.valueOf(limit)).longValue();
  }
}
