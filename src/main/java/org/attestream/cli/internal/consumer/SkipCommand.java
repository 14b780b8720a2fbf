package org.attestream.cli.internal.consumer;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.attestream.cli.internal.shared.Access;
import org.attestream.cli.internal.shared.Results;
import org.attestream.client.PartyClient;
import org.attestream.client.Refused;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.FeedName;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.Skip;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "skip",
    description = "Pass over a feed's next dataset, without receiving it or paying for it.",
    footer = {
      "%nA report that is owed stays owed. The log must be at version 2.",
      "%nExample:%n  attestream skip ais 14 --key alice.key"
    })
public final class SkipCommand extends Subcommand {
  @Mixin private Access access;

  @Parameters(index = "0", paramLabel = "FEED", description = "The feed.")
  private FeedName feed;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "DATASET",
      description = "Skip only this dataset, so that a rerun cannot skip another.")
  private @Nullable RecordId expected;

  @Override
  protected int run(Terminal terminal) throws IOException {
    PartyClient party = access.party();
    // Listed first, so that nothing can fail between the skip and its receipt.
    Map<RecordId, String> names = names(party);
    Receipt receipt = party.skip(feed, expected);
    RecordId dataset = ((Skip) receipt.entry().body()).statement().preparation();
    terminal.line(
        "Skipped dataset %s%s of %s. It is not billed."
            .formatted(
                dataset, names.containsKey(dataset) ? " (" + names.get(dataset) + ")" : "", feed));
    return Results.appended(terminal, receipt);
  }

  /** If the list is refused, the skip's own refusal says more. */
  private Map<RecordId, String> names(PartyClient party) {
    Map<RecordId, String> names = new HashMap<>();
    try {
      party.datasets(feed).forEach(dataset -> names.put(dataset.id(), dataset.name()));
      return names;
    } catch (Refused e) {
      return Map.of();
    }
  }
}
