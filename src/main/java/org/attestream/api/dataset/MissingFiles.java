package org.attestream.api.dataset;

import java.util.List;
import org.attestream.record.Hash;

/**
 * Of the files that were asked about, those that the server lacks.
 *
 * @param maxFileBytes the size of the largest file that it takes
 */
public record MissingFiles(List<Hash> missing, long maxFileBytes) {
  /** How many one request may ask about. */
  public static final int MAX_ASKED = 500;
}
