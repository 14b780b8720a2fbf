package org.attestream.cli.internal.consumer;

import java.nio.file.Path;
import org.attestream.client.PartyClient;
import org.attestream.client.PriceLimit;
import org.attestream.client.Subscription;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.FeedName;
import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Which feed a consumer takes, into which folder and on which terms. */
final class FetchOptions {
  @Parameters(paramLabel = "FEED", description = "The feed.")
  FeedName feed;

  @Option(
      names = "--accept-terms",
      paramLabel = "ID",
      description = "Agree to the terms in this record. Changed terms are refused until you do.")
  private @Nullable RecordId acceptedTerms;

  @Option(
      names = "--max-price",
      paramLabel = "AMOUNT",
      description =
          "Refuse a delivery that costs more, such as 50, or 50USD to fix the currency too.")
  private @Nullable String maxPrice;

  Subscription subscribe(PartyClient party, Path folder, Terminal terminal) {
    PriceLimit limit = maxPrice == null ? null : PriceLimit.parse(maxPrice);
    return new Subscription(party, feed, folder, acceptedTerms, limit, new FetchNotes(terminal));
  }
}
