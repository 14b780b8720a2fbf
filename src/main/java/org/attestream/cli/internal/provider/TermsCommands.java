package org.attestream.cli.internal.provider;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.attestream.cli.internal.shared.Results;
import org.attestream.cli.internal.shared.Wording;
import org.attestream.client.ProviderClient;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Failure;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.Early;
import org.attestream.record.Entry;
import org.attestream.record.Kind;
import org.attestream.record.Receipt;
import org.attestream.record.Terms;
import org.attestream.rules.Gate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The subcommands of {@code stream} that set terms. */
final class TermsCommands {
  private TermsCommands() {}

  @Command(
      name = "open",
      description = "Open a stream, or replace all its terms from the next delivery on.",
      footer = {
        "%nOn an existing stream, a term that is not named is dropped. 'stream change' keeps it.",
        "%nExample:%n  attestream stream open ais 0x5aAe... --window 24h --price 12.50 --currency"
            + " USD"
      })
  static final class Open extends StreamCommand {
    @Option(
        names = "--window",
        required = true,
        paramLabel = "DURATION",
        description = TermsOptions.WINDOW)
    private Duration window;

    @Mixin private TermsOptions options;

    @Override
    protected int run(Terminal terminal) throws IOException {
      Terms terms = options.over(new Terms(stream(), window, Early.HOLD, null, null));
      ProviderClient provider = access.provider();
      Entry before = provider.terms(stream()).map(Receipt::entry).orElse(null);
      options.sendLicence(terms, provider);
      print(terminal, before, provider.open(terms));
      if (before != null) {
        warnOfDropped((Terms) before.body(), terminal);
      }
      return Exit.DONE;
    }

    private void warnOfDropped(Terms before, Terminal terminal) {
      Map<String, String> dropped = new LinkedHashMap<>();
      if (before.early() != Early.HOLD) {
        dropped.put("early", "early deliveries are no longer allowed");
      }
      if (before.price() != null) {
        dropped.put("price", "the price of " + before.price() + " is dropped: deliveries are free");
      }
      if (before.share() != null) {
        dropped.put("share", "the " + before.share() + "% share of derivative sales is dropped");
      }
      if (before.licence() != null) {
        dropped.put("licence", "the licence \"" + before.licence().title() + "\" is dropped");
      }
      if (before.from() != null) {
        dropped.put("from", "the start at " + Wording.firstDataset(before.from()) + " is dropped");
      }
      if (before.until() != null) {
        dropped.put("until", "the end at " + Instant.ofEpochMilli(before.until()) + " is dropped");
      }
      dropped.keySet().removeAll(options.named());
      dropped.forEach(
          (term, words) ->
              terminal.note("Warning: --%s was not given, so %s.".formatted(term, words)));
      if (!dropped.isEmpty()) {
        terminal.note(
            "'stream open' replaces all terms. To put one back and keep the rest: attestream stream change %s %s --%s ..."
                .formatted(
                    stream().feed(), stream().consumer(), dropped.keySet().iterator().next()));
      }
    }
  }

  @Command(
      name = "change",
      description = "Change some of a stream's terms, and keep the rest.",
      footer = {
        "%nThey apply from the next delivery. A new --price keeps the currency.",
        "%nExample:%n  attestream stream change ais 0x5aAe... --window 48h --no-until"
      })
  static final class Change extends StreamCommand {
    @Option(names = "--window", paramLabel = "DURATION", description = TermsOptions.WINDOW)
    private @Nullable Duration window;

    @Mixin private TermsOptions options;

    @Option(names = "--no-price", description = "Make deliveries free.")
    private boolean noPrice;

    @Option(names = "--no-share", description = "Take no share of derivative sales.")
    private boolean noShare;

    @Option(
        names = {"--no-licence", "--no-license"},
        description = "Drop the licence.")
    private boolean noLicence;

    @Option(
        names = "--no-from",
        description = "Drop the first dataset. The stream goes on from where it is.")
    private boolean noFrom;

    @Option(names = "--no-until", description = "Drop the end date.")
    private boolean noUntil;

    @Override
    protected int run(Terminal terminal) throws IOException {
      checkOptions();
      ProviderClient provider = access.provider();
      Entry before = provider.terms(stream()).orElseThrow(() -> Gate.unknown(stream())).entry();
      Terms terms = options.over(kept((Terms) before.body()));
      options.sendLicence(terms, provider);
      print(terminal, before, provider.change(before.id(), terms));
      return Exit.DONE;
    }

    private void checkOptions() {
      Map<String, Boolean> drops =
          Map.of(
              "price", noPrice,
              "share", noShare,
              "licence", noLicence,
              "from", noFrom,
              "until", noUntil);
      Set<String> named = options.named();
      for (String term : named) {
        if (drops.getOrDefault(term, false)) {
          throw Failure.usage("set the term or drop it with --no-" + term + ", not both");
        }
      }
      if (window == null && named.isEmpty() && !drops.containsValue(true)) {
        throw Failure.usage("name a term to change, such as --window 48h or --no-price");
      }
    }

    /** After a move the terms in force name the old address, so the stream is not theirs. */
    private Terms kept(Terms before) {
      return new Terms(
          stream(),
          window == null ? before.window() : window,
          before.early(),
          noPrice ? null : before.price(),
          noShare ? null : before.share(),
          noLicence ? null : before.licence(),
          noFrom ? null : before.from(),
          noUntil ? null : before.until());
    }
  }

  private static void print(Terminal terminal, @Nullable Entry before, Receipt receipt) {
    Terms after = (Terms) receipt.entry().body();
    if (before != null && before.id().equals(receipt.id())) {
      Results.unchanged(terminal, receipt, "these terms are in force already");
    } else {
      Results.appended(terminal, receipt);
      if (before != null) {
        terminal.line("Before: " + Wording.terms((Terms) before.body()));
        terminal.line("After:  " + Wording.terms(after));
      } else if (terminal.wantsJson() && after.kind() == Kind.TERMS_V2) {
        terminal.note("Terms: " + Wording.terms(after));
      }
      if (after.kind() == Kind.TERMS_V2 && (before == null || before.body().kind() == Kind.TERMS)) {
        terminal.note("The consumer needs a client that knows version 2 to sign for these terms.");
      }
    }
    Long until = after.until();
    if (until != null && until <= Math.max(receipt.entry().time(), System.currentTimeMillis())) {
      terminal.note(
          "Warning: %s is past, so the stream delivers nothing until 'stream change' gives it a later --until."
              .formatted(Instant.ofEpochMilli(until)));
    }
  }
}
