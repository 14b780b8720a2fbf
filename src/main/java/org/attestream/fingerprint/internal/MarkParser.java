package org.attestream.fingerprint.internal;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ServiceLoader;

/**
 * The service behind {@code Mark.parse}. Every mark depends on {@code Mark}, so it finds them
 * through a {@link ServiceLoader} instead of naming them.
 */
public interface MarkParser {
  MarkParser INSTANCE =
      ServiceLoader.load(MarkParser.class, MarkParser.class.getClassLoader())
          .findFirst()
          .orElseThrow(
              () ->
                  new IllegalStateException(
                      "META-INF/services/"
                          + MarkParser.class.getName()
                          + " is missing; keep it when repackaging the jar"));

  /** Returns a {@code Mark}, which this package cannot name without a dependency cycle. */
  Object parse(JsonNode json);
}
