package org.attestream.cli.internal.provider;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.attestream.cli.internal.shared.Access;
import org.attestream.cli.internal.shared.Durations;
import org.attestream.cli.internal.shared.Results;
import org.attestream.cli.internal.shared.StreamFilter;
import org.attestream.cli.internal.shared.Wording;
import org.attestream.internal.terminal.Failure;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.Address;
import org.attestream.record.Early;
import org.attestream.record.FeedName;
import org.attestream.record.Money;
import org.attestream.record.Receipt;
import org.attestream.record.StreamKey;
import org.attestream.record.Terms;
import org.attestream.rules.Owed;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "stream",
    description = "Open, list, suspend, reinstate and close consumers' streams.",
    subcommands = {
      StreamCommands.Open.class,
      StreamCommands.ListAll.class,
      StreamCommands.Suspend.class,
      StreamCommands.Reinstate.class,
      StreamCommands.Close.class
    })
public final class StreamCommands {
  /** A command that appends an entry about one stream. */
  abstract static class Change extends Subcommand {
    @Mixin Access access;

    @Parameters(index = "0", paramLabel = "FEED", description = "The feed.")
    private FeedName feed;

    @Parameters(index = "1", paramLabel = "ADDRESS", description = "The consumer's address.")
    private Address consumer;

    @Override
    protected final int run(Terminal terminal) throws IOException {
      return Results.appended(terminal, apply(new StreamKey(feed, consumer)));
    }

    abstract Receipt apply(StreamKey stream) throws IOException;
  }

  @Command(
      name = "open",
      description = "Open a stream, or change its terms from the next delivery on.",
      footer =
          "%nExample:%n  attestream stream open ais 0x5aAe... --window 24h --price 12.50 --currency"
              + " USD")
  static final class Open extends Change {
    @Option(
        names = "--window",
        required = true,
        paramLabel = "DURATION",
        description = "How long the consumer has to report each delivery: 90s, 24h, 7d.")
    private Duration window;

    @Option(
        names = "--early",
        paramLabel = "hold|allow",
        description =
            "While a report is owed but not overdue: hold or allow the next delivery. Default:"
                + " ${DEFAULT-VALUE}.")
    private String early = "hold";

    @Option(names = "--price", paramLabel = "AMOUNT", description = "The price of a delivery.")
    private @Nullable String price;

    @Option(names = "--currency", paramLabel = "CODE", description = "Its currency, such as USD.")
    private @Nullable String currency;

    @Option(
        names = "--share",
        paramLabel = "PERCENT",
        description = "The provider's share of derivative sales.")
    private @Nullable String share;

    @Override
    Receipt apply(StreamKey stream) throws IOException {
      if ((price == null) != (currency == null)) {
        throw Failure.usage("--price and --currency go together: --price 12.50 --currency USD");
      }
      Terms terms =
          new Terms(
              stream,
              window,
              Early.parse(early.toLowerCase(Locale.ROOT)),
              price == null || currency == null
                  ? null
                  : new Money(price, currency.toUpperCase(Locale.ROOT)),
              share == null ? null : share.replaceFirst("%$", ""));
      return access.provider().open(terms);
    }
  }

  @Command(name = "suspend", description = "Stop a stream until it is reinstated.")
  static final class Suspend extends Change {
    @Override
    Receipt apply(StreamKey stream) throws IOException {
      return access.provider().suspend(stream);
    }
  }

  @Command(
      name = "reinstate",
      description = "Let a stream flow again, and forgive its missed reports.")
  static final class Reinstate extends Change {
    @Override
    Receipt apply(StreamKey stream) throws IOException {
      return access.provider().reinstate(stream);
    }
  }

  @Command(name = "close", description = "End a stream. 'stream open' starts it again.")
  static final class Close extends Change {
    @Override
    Receipt apply(StreamKey stream) throws IOException {
      return access.provider().close(stream);
    }
  }

  @Command(
      name = "list",
      description = "List streams, with what each owes and what the gate would say.")
  static final class ListAll extends Subcommand {
    @Mixin private Access access;
    @Mixin private StreamFilter filter;

    @Override
    protected int run(Terminal terminal) throws IOException {
      return Results.list(
          terminal,
          access.reader().streams(filter.feed, filter.consumer),
          "FEED CONSUMER STATUS WINDOW EARLY GATE NEXT OWES",
          stream -> {
            Owed owed = stream.owed();
            return List.of(
                stream.feed(),
                stream.consumer(),
                stream.status(),
                Durations.format(Duration.ofMillis(stream.window())),
                stream.early(),
                stream.gate(),
                Wording.orDash(stream.next()),
                owed == null ? "-" : owed.delivery() + " by " + Wording.time(owed.deadline()));
          });
    }
  }
}
