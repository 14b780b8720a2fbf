package org.attestream.cli.internal.provider;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.attestream.cli.internal.shared.Access;
import org.attestream.cli.internal.shared.Results;
import org.attestream.cli.internal.shared.StreamFilter;
import org.attestream.cli.internal.shared.Wording;
import org.attestream.internal.terminal.DurationText;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.Receipt;
import org.attestream.record.StreamKey;
import org.attestream.rules.Code;
import org.attestream.rules.Owed;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "stream",
    description = "Open, change, list, suspend and close consumers' streams.",
    subcommands = {
      TermsCommands.Open.class,
      TermsCommands.Change.class,
      StreamCommands.ListAll.class,
      StreamCommands.Suspend.class,
      StreamCommands.Reinstate.class,
      StreamCommands.Close.class,
      StreamCommands.Rekey.class
    })
public final class StreamCommands {
  /** A command that appends an entry about one stream, and needs nothing but its name. */
  abstract static class Change extends StreamCommand {
    @Override
    protected final int run(Terminal terminal) throws IOException {
      return Results.appended(terminal, apply(stream()));
    }

    abstract Receipt apply(StreamKey stream) throws IOException;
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
      name = "rekey",
      description = "Mark a stream's later copies under a fresh key.",
      footer =
          "%nDo this if the stream's mark key may be known. Writing evidence does it by itself."
              + " Earlier copies stay traceable.")
  static final class Rekey extends Change {
    @Override
    Receipt apply(StreamKey stream) throws IOException {
      return access.provider().startKeyEpoch(stream);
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
                stream.gate().equals(Code.STREAM_ENDED.toString()) ? "ended" : stream.status(),
                DurationText.format(Duration.ofMillis(stream.window())),
                stream.early(),
                stream.gate(),
                Wording.orDash(stream.next()),
                owed == null ? "-" : owed.delivery() + " by " + Wording.time(owed.deadline()));
          });
    }
  }
}
