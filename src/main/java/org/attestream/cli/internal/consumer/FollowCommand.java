package org.attestream.cli.internal.consumer;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.attestream.cli.internal.shared.Access;
import org.attestream.cli.internal.shared.Wording;
import org.attestream.client.ClientException;
import org.attestream.client.Diverged;
import org.attestream.client.Follower;
import org.attestream.client.PartyClient;
import org.attestream.client.Refused;
import org.attestream.client.SavedReceipts;
import org.attestream.client.Subscription;
import org.attestream.client.Trainer;
import org.attestream.client.Unreachable;
import org.attestream.internal.terminal.DurationText;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Failure;
import org.attestream.internal.terminal.Runner;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.RecordId;
import org.attestream.rules.Code;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "follow",
    description = "Fetch each dataset, run your command on it, and report what it builds.",
    footer = {
      "%nThe command reads ATTESTREAM_INPUT and writes a file or a folder at ATTESTREAM_OUTPUT. It"
          + " also gets ATTESTREAM_PARENT_OUTPUT, ATTESTREAM_PARENT, ATTESTREAM_DELIVERY,"
          + " ATTESTREAM_RECEIPT and ATTESTREAM_FEED. If it fails, nothing is reported, and the"
          + " same delivery is tried again.",
      "%nExample:",
      "  attestream follow ais --out inbox --key alice.key \\",
      "    --exec 'python train.py \"$ATTESTREAM_INPUT\" \"$ATTESTREAM_OUTPUT\"'"
    })
public final class FollowCommand extends Subcommand {
  /** The provider can lift these while the loop waits. */
  private static final Set<Code> PASSING =
      Set.of(
          Code.STREAM_SUSPENDED,
          Code.WINDOW_MISSED,
          Code.REPORT_OWED,
          Code.STALE_OFFER,
          Code.UNKNOWN_OFFER,
          Code.DATASET_WITHDRAWN);

  @Mixin private Access access;
  @Mixin private FetchOptions options;

  @Option(
      names = "--exec",
      required = true,
      paramLabel = "COMMAND",
      description = "The training command, for /bin/sh. Put it in single quotes.")
  private String command;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for data, outputs and receipts. Default: the feed's name.")
  private @Nullable Path out;

  @Option(names = "--once", description = "Catch up with the feed and exit, as for cron.")
  private boolean once;

  @Option(
      names = "--every",
      paramLabel = "DURATION",
      description = "The wait before it looks or tries again. Default: ${DEFAULT-VALUE}.")
  private Duration every = Duration.ofMinutes(1);

  @Option(
      names = "--parent",
      paramLabel = "ID",
      description = "The parent of this folder's first report. Default: the stream's last report.")
  private @Nullable RecordId parent;

  @Option(names = "--no-parent", description = "The command trains from scratch each time.")
  private boolean noParent;

  /** A wait that goes on says why just once. */
  private final Set<String> noted = new HashSet<>();

  @Override
  protected int run(Terminal terminal) throws IOException {
    if (noParent && parent != null) {
      throw Failure.usage("give --parent or --no-parent, not both");
    }
    if (command.isBlank() || every.isZero()) {
      throw Failure.usage(command.isBlank() ? "--exec needs a command" : "--every must be above 0");
    }
    PartyClient party = access.party();
    Path folder = out == null ? Path.of(options.feed.value()) : out;
    Map<String, String> environment = Runner.environment(spec);
    Trainer trainer = new ShellTrainer(command, options.feed, environment, terminal);
    SavedReceipts receipts = new SavedReceipts(party, folder);
    try (Subscription subscription = options.subscribe(party, folder, terminal)) {
      Follower follower = new Follower(subscription, trainer, !noParent, parent);
      boolean flowing;
      do {
        // First, so that a stream that is stopped still gets its anchors.
        Optional<ClientException> trouble = update(receipts, terminal);
        flowing = catchUp(follower, terminal);
        if (once && trouble.isPresent()) {
          throw trouble.get();
        }
      } while (flowing && !once && waited());
    }
    return Exit.DONE;
  }

  /** Only a fork ends the loop here: a receipt that stays as it is must not cost a deadline. */
  private Optional<ClientException> update(SavedReceipts receipts, Terminal terminal)
      throws IOException {
    try {
      receipts.update().forEach(file -> terminal.note("Anchored: " + file));
      return Optional.empty();
    } catch (Diverged e) {
      throw e;
    } catch (ClientException e) {
      if (!once) {
        noteOnce(terminal, "attestream: cannot update the saved receipts: " + e.getMessage());
      }
      return Optional.of(e);
    }
  }

  /** Returns false once the stream has reached its end date. */
  private boolean catchUp(Follower follower, Terminal terminal) throws IOException {
    try {
      for (Optional<Follower.Round> round = follower.round();
          round.isPresent();
          round = follower.round()) {
        print(round.get(), terminal);
      }
      noteOnce(terminal, "Up to date with " + options.feed + ".");
    } catch (Trainer.Failed e) {
      String detail = e.getMessage() + "; nothing was reported, and the same delivery comes next";
      if (once) {
        throw new Failure(Exit.REFUSED, "command-failed", detail);
      }
      terminal.note("attestream: " + detail);
    } catch (Unreachable | Refused e) {
      if (e instanceof Refused refusal && refusal.is(Code.STREAM_ENDED)) {
        terminal.note("Nothing more to follow: " + e.getMessage() + ".");
        return false;
      }
      if (once || (e instanceof Refused refused && PASSING.stream().noneMatch(refused::is))) {
        throw e;
      }
      noteOnce(
          terminal,
          "attestream: %s. Trying again every %s."
              .formatted(e.getMessage(), DurationText.format(every)));
    }
    return true;
  }

  private void print(Follower.Round round, Terminal terminal) {
    noted.clear();
    if (terminal.wantsJson()) {
      terminal.json(
          round.receipt().toJson().put("file", round.output().toAbsolutePath().toString()));
    } else {
      terminal.line(Wording.record(round.receipt()));
      terminal.line("Output:  " + round.output());
      terminal.line("Receipt: " + round.receiptFile());
    }
  }

  private void noteOnce(Terminal terminal, String note) {
    if (noted.add(note)) {
      terminal.note(note);
    }
  }

  private boolean waited() {
    try {
      Thread.sleep(every.toMillis());
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
