package org.attestream.cli.internal.shared;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Collectors;
import org.attestream.api.BillingStatement;
import org.attestream.internal.terminal.DurationText;
import org.attestream.record.Body;
import org.attestream.record.Credit;
import org.attestream.record.Decline;
import org.attestream.record.Delivery;
import org.attestream.record.Derivative;
import org.attestream.record.Distribution;
import org.attestream.record.Feed;
import org.attestream.record.FeedMark;
import org.attestream.record.KeyEpoch;
import org.attestream.record.Licence;
import org.attestream.record.Move;
import org.attestream.record.Preparation;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.Report;
import org.attestream.record.Skip;
import org.attestream.record.StreamChange;
import org.attestream.record.Terms;
import org.attestream.record.Transfer;
import org.attestream.record.Upgrade;
import org.attestream.record.Withdrawal;
import org.jspecify.annotations.Nullable;

/** Records in plain words. */
public final class Wording {
  private Wording() {}

  public static String time(long millis) {
    return Instant.ofEpochMilli(millis).truncatedTo(ChronoUnit.SECONDS).toString();
  }

  public static String orDash(@Nullable Object value) {
    return value == null ? "-" : value.toString();
  }

  public static String ids(List<RecordId> ids) {
    return ids.isEmpty()
        ? "-"
        : ids.stream().map(RecordId::toString).collect(Collectors.joining(","));
  }

  public static String terms(Terms terms) {
    return "report within %s; early deliveries: %s%s%s%s%s%s"
        .formatted(
            DurationText.format(terms.window()),
            terms.early(),
            terms.price() == null ? "" : "; " + terms.price() + " a delivery",
            terms.share() == null ? "" : "; " + terms.share() + "% of derivative sales",
            terms.licence() == null ? "" : "; " + licence(terms.licence()),
            terms.from() == null ? "" : "; from " + firstDataset(terms.from()),
            terms.until() == null ? "" : "; ends at " + Instant.ofEpochMilli(terms.until()));
  }

  /** With its hash, since two licences may have one title. */
  public static String licence(Licence licence) {
    return "licence \"%s\" (SHA-256 %s)".formatted(licence.title(), licence.hash());
  }

  public static String firstDataset(RecordId from) {
    return from.equals(Terms.FIRST) ? "the first dataset" : "dataset " + from;
  }

  /** To follow the words for a withdrawal or a credit. Empty if there is no reason. */
  public static String reason(@Nullable String reason) {
    return reason == null ? "" : " (reason: " + reason + ")";
  }

  /** What a line of a statement is for. */
  public static String charge(BillingStatement.Charge line) {
    if (line.credits() != null) {
      return "a credit of record " + line.credits() + reason(line.reason());
    }
    return line.share() == null ? "a delivery" : line.share() + "% of a sale for " + line.price();
  }

  public static String record(Receipt receipt) {
    Body body = receipt.entry().body();
    return "Record %s (%s): %s.".formatted(receipt.id(), body.kind(), subject(body));
  }

  private static String subject(Body body) {
    return switch (body.kind()) {
      case GENESIS, ANCHOR_TARGET -> body.toJson().toString();
      case UPGRADE -> "the log goes on at protocol version " + ((Upgrade) body).version();
      case FEED -> feed((Feed) body);
      case FEED_MARK ->
          feed(((FeedMark) body).feed()) + ", has new mark settings from its next dataset on";
      case TERMS, TERMS_V2 -> ((Terms) body).stream() + "; " + terms((Terms) body);
      case SUSPENSION, REINSTATEMENT, CLOSURE -> ((StreamChange) body).stream().toString();
      case KEY_EPOCH -> "later copies on " + ((KeyEpoch) body).stream() + " get a fresh mark key";
      case PREPARATION, FOLDER -> dataset((Preparation) body);
      case WITHDRAWAL -> withdrawal((Withdrawal) body);
      case DELIVERY, DELIVERY_V2 -> delivery((Delivery) body);
      case SKIP -> skip(((Skip) body).statement());
      case DERIVATIVE -> derivative(((Derivative) body).statement());
      case DISTRIBUTION -> transfer(((Distribution) body).statement());
      case CREDIT -> credit((Credit) body);
      case MOVE -> move((Move) body);
    };
  }

  private static String feed(Feed feed) {
    return "feed " + feed.name() + ", of type " + feed.mark().path("type").asText();
  }

  private static String dataset(Preparation dataset) {
    return "%s, %s%s bytes, on feed %s"
        .formatted(
            dataset.name(),
            dataset.files() == null ? "" : count(dataset.files(), "file") + ", ",
            dataset.size(),
            dataset.feed());
  }

  /** For a noun whose plural adds an s. */
  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  private static String withdrawal(Withdrawal withdrawal) {
    return "dataset %s of feed %s is withdrawn%s"
        .formatted(withdrawal.preparation(), withdrawal.feed(), reason(withdrawal.reason()));
  }

  private static String delivery(Delivery delivery) {
    return "dataset " + delivery.statement().preparation() + " on " + delivery.stream();
  }

  private static String skip(Decline decline) {
    return "dataset " + decline.preparation() + " is skipped on " + decline.stream();
  }

  private static String derivative(Report report) {
    return "%s, built from delivery %s%s"
        .formatted(
            report.payloadHash(),
            ids(report.used()),
            report.parent() == null ? "" : ", refining " + report.parent());
  }

  private static String credit(Credit credit) {
    return "the charge to %s for record %s is cancelled%s"
        .formatted(credit.consumer(), credit.charge(), reason(credit.reason()));
  }

  public static String move(Move move) {
    return "%s goes on as %s; the old key %s"
        .formatted(
            move.statement().former(),
            move.statement().successor(),
            move.cosigned() ? "signed too" : "did not sign");
  }

  public static String transfer(Transfer transfer) {
    return "derivative %s from %s to %s%s"
        .formatted(
            transfer.derivative(),
            transfer.creator(),
            transfer.recipient(),
            transfer.price() == null ? "" : " for " + transfer.price());
  }
}
