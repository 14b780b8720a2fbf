package org.attestream.cli.internal.provider;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import org.attestream.api.BillingPeriod;
import org.attestream.client.ProviderClient;
import org.attestream.internal.terminal.Failure;
import org.attestream.record.Early;
import org.attestream.record.Licence;
import org.attestream.record.Malformed;
import org.attestream.record.Money;
import org.attestream.record.RecordId;
import org.attestream.record.Terms;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that name a stream's terms, but for the window, which only some commands need. */
final class TermsOptions {
  static final String WINDOW = "How long the consumer has to report each delivery: 90s, 24h, 7d.";

  @Option(
      names = "--early",
      paramLabel = "hold|allow",
      description =
          "While a report is owed but not overdue: hold or allow the next delivery. 'stream open'"
              + " holds by default.")
  private @Nullable String early;

  @Option(names = "--price", paramLabel = "AMOUNT", description = "The price of a delivery.")
  private @Nullable String price;

  @Option(names = "--currency", paramLabel = "CODE", description = "Its currency, such as USD.")
  private @Nullable String currency;

  @Option(
      names = "--share",
      paramLabel = "PERCENT",
      description = "The provider's share of derivative sales.")
  private @Nullable String share;

  @Option(
      names = "--from",
      paramLabel = "first|ID",
      description =
          "The dataset to go on from. Without it, a new stream starts at the newest. Nothing that"
              + " the consumer has received comes again.")
  private @Nullable String from;

  @Option(
      names = "--until",
      paramLabel = "DATE",
      description =
          "When deliveries end: after a whole day in UTC, such as 2027-06-30, or at an instant,"
              + " such as 2027-06-30T17:00:00+02:00.")
  private @Nullable String until;

  @Option(
      names = {"--licence", "--license"},
      paramLabel = "FILE",
      description =
          "The licence that the consumer signs with each delivery: text or any other file, of at"
              + " most 1 MiB.")
  private @Nullable Path licence;

  @Option(
      names = {"--licence-title", "--license-title"},
      paramLabel = "TEXT",
      description =
          "Its title, which is permanent in the log, so give no personal details. Default: the"
              + " file's first line, or else its name.")
  private @Nullable String title;

  private @Nullable LicenceFile licenceFile;

  /** The terms that were named, by the names of their options. */
  Set<String> named() {
    Set<String> named = new HashSet<>();
    note(named, "early", early != null);
    note(named, "price", price != null || currency != null);
    note(named, "share", share != null);
    note(named, "from", from != null);
    note(named, "until", until != null);
    note(named, "licence", licence != null || title != null);
    return named;
  }

  private static void note(Set<String> named, String term, boolean given) {
    if (given) {
      named.add(term);
    }
  }

  /** The terms that were named, and those of {@code base} for the rest. Sends nothing. */
  Terms over(Terms base) throws IOException {
    return new Terms(
        base.stream(),
        base.window(),
        early == null ? base.early() : Early.parse(early.toLowerCase(Locale.ROOT)),
        price(base.price()),
        share == null ? base.share() : share.replaceFirst("%$", ""),
        licence(base.licence()),
        from == null ? base.from() : firstDataset(from.strip()),
        until == null ? base.until() : Long.valueOf(end(until.strip())));
  }

  /** Gives the server the file that {@link #over} read for these terms, if it read one. */
  void sendLicence(Terms terms, ProviderClient provider) {
    if (licenceFile != null && terms.licence() != null) {
      provider.keepLicence(licenceFile.bytes(), terms.licence().title());
    }
  }

  private @Nullable Money price(@Nullable Money kept) {
    if (price == null && currency == null) {
      return kept;
    }
    String amount = price == null && kept != null ? kept.amount() : price;
    String code = currency == null && kept != null ? kept.currency() : currency;
    if (amount == null || code == null) {
      throw Failure.usage("--price and --currency go together: --price 12.50 --currency USD");
    }
    return new Money(amount, code.toUpperCase(Locale.ROOT));
  }

  private @Nullable Licence licence(@Nullable Licence kept) throws IOException {
    if (licence != null) {
      licenceFile = LicenceFile.read(licence);
      return licenceFile.licence(title);
    }
    if (title == null) {
      return kept;
    }
    if (kept == null) {
      throw Failure.usage("--licence-title needs a licence: add --licence FILE");
    }
    return new Licence(kept.hash(), title);
  }

  private static RecordId firstDataset(String text) {
    if (text.equalsIgnoreCase("first")) {
      return Terms.FIRST;
    }
    if (!text.matches("[0-9]+")) {
      throw Failure.usage(
          "--from takes 'first' or a dataset's id, as 'dataset list' gives it, not "
              + Malformed.quote(text));
    }
    return RecordId.parse(text);
  }

  /** The first millisecond with no delivery. */
  private static long end(String text) {
    boolean wholeDay = text.matches("[0-9]{4}-[0-9]{2}-[0-9]{2}");
    return BillingPeriod.time(text) + (wholeDay ? Duration.ofDays(1).toMillis() : 0);
  }
}
