package org.attestream.cli.internal.consumer;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.attestream.api.StreamSummary;
import org.attestream.api.TransferOffer;
import org.attestream.api.Usage;
import org.attestream.cli.internal.shared.Access;
import org.attestream.cli.internal.shared.Results;
import org.attestream.cli.internal.shared.Wording;
import org.attestream.client.PartyClient;
import org.attestream.internal.terminal.DurationText;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.Address;
import org.attestream.record.FeedName;
import org.attestream.record.Terms;
import org.attestream.rules.Code;
import org.attestream.rules.StreamState;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "status",
    description = "Show your streams, the reports that are due and by when, and offers to you.",
    footer = "%nExample:%n  attestream status --key alice.key")
public final class StatusCommand extends Subcommand {
  /**
   * @param termsChanged since the stream's last delivery, or else since they were first shown
   * @param withdrawn the unreported deliveries that owe nothing, as their datasets were withdrawn
   */
  record Standing(
      StreamSummary stream,
      JsonNode terms,
      boolean termsChanged,
      List<Usage> due,
      boolean ended,
      List<Usage> withdrawn) {}

  record Status(Address address, List<Standing> streams, List<TransferOffer> offers) {}

  @Mixin private Access access;

  @Parameters(paramLabel = "FEED", arity = "0..1", description = "Only this feed.")
  private @Nullable FeedName feed;

  @Override
  protected int run(Terminal terminal) throws IOException {
    PartyClient party = access.party();
    List<Standing> standings = new ArrayList<>();
    List<String> lines = new ArrayList<>();
    for (StreamSummary stream : party.streams(feed, null)) {
      Terms terms = party.terms(stream.feed(), stream.terms());
      Standing standing =
          new Standing(
              stream,
              terms.toJson(),
              party.termsShown(stream),
              party.due(stream),
              stream.gate().equals(Code.STREAM_ENDED.toString()),
              withdrawn(party, stream));
      standings.add(standing);
      lines.addAll(describe(standing, terms));
    }
    List<TransferOffer> offers = party.transfersToAccept();
    if (terminal.wantsJson()) {
      Results.json(terminal, new Status(party.address(), standings, offers));
      return Exit.DONE;
    }
    if (standings.isEmpty()) {
      terminal.line(
          "No stream%s. To get one, give the provider your address: %s"
              .formatted(feed == null ? "s" : " on " + feed, party.address()));
    }
    lines.forEach(terminal::line);
    for (TransferOffer offer : offers) {
      terminal.line("Offered to you: " + Wording.transfer(offer.transfer()));
      terminal.line("  Next:  attestream transfer accept " + offer.id());
    }
    return Exit.DONE;
  }

  private static List<Usage> withdrawn(PartyClient party, StreamSummary stream) {
    return Results.all(party.usage(stream.feed(), null)).stream()
        .filter(row -> row.status() == Usage.Status.WITHDRAWN && row.reports().isEmpty())
        .toList();
  }

  private static String change(Standing standing) {
    if (!standing.termsChanged()) {
      return "";
    }
    return standing.stream().lastDelivery() == null
        ? ", changed since you first saw them"
        : ", changed since your last delivery";
  }

  private static List<String> describe(Standing standing, Terms terms) {
    StreamSummary stream = standing.stream();
    List<String> lines = new ArrayList<>();
    lines.add(stream.feed() + ": " + (standing.ended() ? "ended" : stream.status()));
    lines.add(
        "  Terms: %s (record %s%s)"
            .formatted(Wording.terms(terms), stream.terms(), change(standing)));
    standing.due().forEach(due -> lines.add("  Due:   " + due(due)));
    if (standing.due().isEmpty()) {
      lines.add("  Due:   nothing");
    }
    for (Usage row : standing.withdrawn()) {
      lines.add(
          "  Note:  delivery %s owes no report, as the provider withdrew dataset %s"
              .formatted(row.delivery(), row.preparation()));
    }
    lines.add("  Next:  " + next(standing));
    return lines;
  }

  private static String due(Usage due) {
    String report =
        "a report of delivery %s by %s".formatted(due.delivery(), Wording.time(due.deadline()));
    if (due.status() == Usage.Status.MISSED) {
      return report + " (overdue)";
    }
    Duration left = Duration.ofMillis(due.deadline() - System.currentTimeMillis());
    return left.toMinutes() < 1
        ? report
        : report + " (in " + DurationText.format(left.truncatedTo(ChronoUnit.MINUTES)) + ")";
  }

  private static String next(Standing standing) {
    StreamSummary stream = standing.stream();
    if (stream.status() == StreamState.Status.CLOSED) {
      return "ask the provider to open the stream again";
    }
    if (stream.status() == StreamState.Status.SUSPENDED
        || stream.gate().equals(Code.WINDOW_MISSED.toString())) {
      return "ask the provider to reinstate the stream";
    }
    if (!standing.due().isEmpty()) {
      return "attestream report FILE --used " + standing.due().get(0).delivery();
    }
    if (standing.ended()) {
      return "ask the provider to extend the terms";
    }
    if (stream.next() == null) {
      return "wait for the next dataset";
    }
    return "attestream fetch %s --out DIR%s"
        .formatted(
            stream.feed(), standing.termsChanged() ? " --accept-terms " + stream.terms() : "");
  }
}
