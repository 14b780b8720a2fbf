package org.attestream.access;

import java.net.URI;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How callers get in.
 *
 * @param publicUrl the scheme and authority that sign-in messages name; null takes each request's
 * @param signInsPerMinute challenges and answers from one network address
 * @param sessionsPerParty one more ends the party's oldest
 * @param tokenLifetime of the tokens in the data folder
 */
public record AccessSettings(
    @Nullable URI publicUrl, int signInsPerMinute, int sessionsPerParty, Duration tokenLifetime) {
  public static final AccessSettings DEFAULT =
      new AccessSettings(null, 6000, 100, Duration.ofDays(365));
}
