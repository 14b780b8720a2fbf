package org.attestream.cli.internal.shared;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Collectors;
import org.attestream.record.Body;
import org.attestream.record.Delivery;
import org.attestream.record.Derivative;
import org.attestream.record.Distribution;
import org.attestream.record.Feed;
import org.attestream.record.Preparation;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.Report;
import org.attestream.record.StreamChange;
import org.attestream.record.Terms;
import org.attestream.record.Transfer;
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
    return "report within %s; early deliveries: %s%s%s"
        .formatted(
            Durations.format(terms.window()),
            terms.early(),
            terms.price() == null ? "" : "; " + terms.price() + " a delivery",
            terms.share() == null ? "" : "; " + terms.share() + "% of derivative sales");
  }

  public static String record(Receipt receipt) {
    Body body = receipt.entry().body();
    return "Record %s (%s): %s.".formatted(receipt.id(), body.kind(), subject(body));
  }

  private static String subject(Body body) {
    if (body instanceof Feed feed) {
      return "feed " + feed.name() + ", of type " + feed.mark().path("type").asText();
    }
    if (body instanceof Terms terms) {
      return terms.stream() + "; " + terms(terms);
    }
    if (body instanceof StreamChange change) {
      return change.stream().toString();
    }
    if (body instanceof Preparation dataset) {
      return "%s, %s bytes, on feed %s".formatted(dataset.name(), dataset.size(), dataset.feed());
    }
    if (body instanceof Delivery delivery) {
      return "dataset " + delivery.statement().preparation() + " on " + delivery.stream();
    }
    if (body instanceof Derivative derivative) {
      Report report = derivative.statement();
      return "%s, built from delivery %s%s"
          .formatted(
              report.payloadHash(),
              ids(report.used()),
              report.parent() == null ? "" : ", refining " + report.parent());
    }
    return body instanceof Distribution distribution
        ? transfer(distribution.statement())
        : body.toJson().toString();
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
