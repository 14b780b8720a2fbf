package org.attestream.client;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;

/**
 * A dataset that was published.
 *
 * @param notes what the server has to say about how well the file carries its mark
 * @param figures the numbers behind the notes, by name
 * @param duplicateOf a dataset that the feed had already, with the same bytes
 */
public record Published(
    Receipt receipt, List<String> notes, JsonNode figures, @Nullable RecordId duplicateOf) {
  /** A file that the feed did not have. */
  public Published(Receipt receipt, List<String> notes, JsonNode figures) {
    this(receipt, notes, figures, null);
  }

  /** Whether nothing was published, and the receipt is the earlier dataset's. */
  public boolean skipped() {
    return receipt.id().equals(duplicateOf);
  }
}
