package org.attestream.cli;

import static java.util.Objects.requireNonNull;

import java.io.FileDescriptor;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.attestream.audit.command.AuditCommand;
import org.attestream.audit.command.ExportCommand;
import org.attestream.audit.command.VerifyCommand;
import org.attestream.cli.internal.auditor.EvidenceCommands;
import org.attestream.cli.internal.auditor.LineageCommand;
import org.attestream.cli.internal.auditor.LookupCommand;
import org.attestream.cli.internal.auditor.PinCommand;
import org.attestream.cli.internal.auditor.ReceiptCommand;
import org.attestream.cli.internal.auditor.StatementCommand;
import org.attestream.cli.internal.auditor.UsageCommand;
import org.attestream.cli.internal.consumer.FetchCommand;
import org.attestream.cli.internal.consumer.FollowCommand;
import org.attestream.cli.internal.consumer.KeyCommands;
import org.attestream.cli.internal.consumer.ReportCommand;
import org.attestream.cli.internal.consumer.SkipCommand;
import org.attestream.cli.internal.consumer.StatusCommand;
import org.attestream.cli.internal.consumer.TransferCommands;
import org.attestream.cli.internal.offline.CompletionCommand;
import org.attestream.cli.internal.offline.DemoCommand;
import org.attestream.cli.internal.offline.FingerprintCommands;
import org.attestream.cli.internal.operator.ChainCommand;
import org.attestream.cli.internal.operator.DeployCommand;
import org.attestream.cli.internal.operator.RestoreCommand;
import org.attestream.cli.internal.operator.ServeCommand;
import org.attestream.cli.internal.provider.AnchorCommand;
import org.attestream.cli.internal.provider.ConsumerCommands;
import org.attestream.cli.internal.provider.CreditCommand;
import org.attestream.cli.internal.provider.DatasetCommands;
import org.attestream.cli.internal.provider.FeedCommands;
import org.attestream.cli.internal.provider.PublishCommand;
import org.attestream.cli.internal.provider.StreamCommands;
import org.attestream.cli.internal.provider.TokenCommands;
import org.attestream.cli.internal.provider.TraceCommand;
import org.attestream.cli.internal.provider.UpgradeCommand;
import org.attestream.cli.internal.shared.ClientFailures;
import org.attestream.internal.terminal.DurationText;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Runner;
import org.attestream.internal.terminal.Terminal;
import org.attestream.internal.terminal.Version;
import org.attestream.record.Address;
import org.attestream.record.FeedName;
import org.attestream.record.RecordId;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;

/** The {@code attestream} command. */
@Command(
    name = "attestream",
    description = "Sell a recurring feed of training data, and prove what happened to it.",
    synopsisSubcommandLabel = "COMMAND",
    footer = {
      "%nStart with 'attestream demo'. Each command has its own --help.",
      "%n--server, --token, --key, --trust and --rpc go before or after the command, or in"
          + " ATTESTREAM_SERVER, ATTESTREAM_TOKEN and so on.",
      "%nExit 0: done or verified. 1: refused or proven wrong. 2: bad usage, or could not check."
    })
public final class Main {
  private static final List<String> HELP = List.of("--help", "-h");
  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          ServeCommand.class,
          RestoreCommand.class,
          DeployCommand.class,
          ChainCommand.class,
          PinCommand.class,
          KeyCommands.class,
          FeedCommands.class,
          StreamCommands.class,
          PublishCommand.class,
          DatasetCommands.class,
          CreditCommand.class,
          ConsumerCommands.class,
          UpgradeCommand.class,
          AnchorCommand.class,
          TokenCommands.class,
          TraceCommand.class,
          EvidenceCommands.class,
          FingerprintCommands.class,
          StatusCommand.class,
          FetchCommand.class,
          FollowCommand.class,
          SkipCommand.class,
          ReportCommand.class,
          TransferCommands.class,
          ReceiptCommand.class,
          LineageCommand.class,
          LookupCommand.class,
          UsageCommand.class,
          StatementCommand.class,
          VerifyCommand.class,
          ExportCommand.class,
          AuditCommand.class,
          CompletionCommand.class);

  private Main() {}

  public static void main(String[] args) {
    // Otherwise picocli opens every jar in search of Groovy.
    System.setProperty("picocli.disable.closures", "true");
    System.exit(
        run(
            System.getenv(),
            Terminal.writer(FileDescriptor.out),
            Terminal.writer(FileDescriptor.err),
            args));
  }

  /** Runs one command line, and returns its exit code. */
  public static int run(
      Map<String, String> environment, PrintWriter out, PrintWriter err, String... args) {
    List<String> words = List.of(args);
    if (words.size() == 1 && HELP.contains(words.get(0))) {
      return overview(out, err);
    }
    CommandLine line = Version.addTo(new CommandLine(new Main()));
    boolean listOthers = !reachesCommand(words);
    for (Class<?> command : COMMANDS) {
      add(line, command, words, listOthers);
    }
    line.setOut(out)
        .setErr(err)
        .setHelpFactory(HelpDefaults::help)
        .registerConverter(Address.class, text -> Address.parse(text.strip()))
        .registerConverter(FeedName.class, FeedName::new)
        .registerConverter(RecordId.class, text -> RecordId.parse(text.strip()))
        .registerConverter(Duration.class, DurationText::parse);
    return Runner.run(line, environment, ClientFailures::translate, args);
  }

  private static int overview(PrintWriter out, PrintWriter err) {
    List<Command> commands = new ArrayList<>();
    for (Class<?> type : COMMANDS) {
      commands.add(annotation(type));
    }
    out.print(Overview.of(annotation(Main.class), commands));
    if (out.checkError()) {
      err.println("attestream: the output could not be written");
      return Exit.UNDECIDED;
    }
    return Exit.DONE;
  }

  /** If not, the help or a suggestion will need the names of all commands. */
  private static boolean reachesCommand(List<String> words) {
    for (String word : words) {
      if (COMMANDS.stream().anyMatch(type -> annotation(type).name().equals(word))) {
        return true;
      }
      if (HELP.contains(word) || !words.get(0).startsWith("-")) {
        return false;
      }
    }
    return false;
  }

  /**
   * Reading a command's options loads every class that it mentions. So one that is not named gets
   * at most its line in the help, which keeps start-up short and the server's classes unloaded.
   */
  private static void add(CommandLine line, Class<?> type, List<String> words, boolean listOthers) {
    Command command = annotation(type);
    if (words.contains(command.name()) || words.contains(CompletionCommand.NAME)) {
      line.addSubcommand(command.name(), type);
    } else if (listOthers) {
      CommandSpec listed = CommandSpec.create();
      listed.usageMessage().description(command.description());
      line.addSubcommand(command.name(), listed);
    }
  }

  private static Command annotation(Class<?> type) {
    return requireNonNull(type.getAnnotation(Command.class));
  }
}
