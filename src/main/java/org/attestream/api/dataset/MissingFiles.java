package org.attestream.api.dataset;

import java.util.List;
import org.attestream.record.Hash;

/** Of the files that were asked about, those that the server lacks. */
public record MissingFiles(List<Hash> missing) {
  /** How many one request may ask about. */
  public static final int MAX_ASKED = 500;
}
