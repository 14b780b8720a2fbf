package org.attestream.api;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.YearMonth;
import java.time.ZoneOffset;
import org.attestream.record.Json;
import org.attestream.record.Malformed;
import org.jspecify.annotations.Nullable;

/** Unix milliseconds from {@code from} up to, but without, {@code to}. A null end is open. */
public final class BillingPeriod {
  public static final BillingPeriod ALL = new BillingPeriod(null, null);

  private final @Nullable Long from;
  private final @Nullable Long to;

  public BillingPeriod(@Nullable Long from, @Nullable Long to) {
    if (from != null && to != null && to <= from) {
      throw new Malformed(
          "the period is empty: 'to' is the first moment after it, so it must be later than"
              + " 'from'");
    }
    this.from = from;
    this.to = to;
  }

  /** A calendar month in UTC, such as {@code 2026-11}. */
  public static BillingPeriod month(String text) {
    if (!text.matches("[0-9]{4}-(0[1-9]|1[0-2])")) {
      throw new Malformed(Malformed.quote(text) + " is not a month: write it as 2026-11");
    }
    YearMonth month = YearMonth.parse(text);
    return new BillingPeriod(time(month + "-01"), time(month.plusMonths(1) + "-01"));
  }

  /** Reads a date, which means its start in UTC, a time with its offset, or Unix milliseconds. */
  public static long time(String text) {
    try {
      // Eight digits would be a date without its dashes, and ten would be seconds.
      long time =
          text.matches("0|[0-9]{12,15}")
              ? Long.parseLong(text)
              : text.length() == 10
                  ? LocalDate.parse(text).atStartOfDay(ZoneOffset.UTC).toInstant().toEpochMilli()
                  : OffsetDateTime.parse(text).toInstant().toEpochMilli();
      if (time <= Json.MAX_INTEGER) {
        return Math.max(0, time);
      }
    } catch (DateTimeException | ArithmeticException e) {
      throw notATime(text);
    }
    throw notATime(text);
  }

  private static Malformed notATime(String text) {
    return new Malformed(
        Malformed.quote(text)
            + " is not a time: write 2026-11-01, 2026-11-01T09:00:00Z or Unix milliseconds");
  }

  public @Nullable Long from() {
    return from;
  }

  public @Nullable Long to() {
    return to;
  }

  public boolean contains(long time) {
    return (from == null || from <= time) && (to == null || time < to);
  }
}
