package org.attestream.cli.internal.offline;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.attestream.cli.internal.shared.LeakFile;
import org.attestream.cli.internal.shared.MarkMixin;
import org.attestream.cli.internal.shared.Results;
import org.attestream.fingerprint.Assessment;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.FileNames;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.Mark;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.Trace;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.internal.io.SmallFile;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Failure;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "fingerprint",
    description = "Try a mark on your own files, with no server.",
    subcommands = {FingerprintCommands.MarkCopies.class, FingerprintCommands.TraceLeaks.class})
public final class FingerprintCommands {
  /** What both commands need: a master, its mark, and the keys of consumers numbered from 0. */
  abstract static class Offline extends Subcommand {
    private static final int MAX_CONSUMERS = 1_000_000;
    private static final int SAFE_SECRET_BYTES = 16;

    @Parameters(index = "0", paramLabel = "MASTER", description = "The original file or folder.")
    Path file;

    @Mixin private MarkMixin mark;

    @Option(
        names = "--secret",
        required = true,
        paramLabel = "HEX",
        description = "What the keys derive from, such as the output of 'openssl rand -hex 32'.")
    private String secret;

    @Option(
        names = "--consumers",
        required = true,
        paramLabel = "N",
        description = "How many consumers there are. A copy does not depend on it.")
    private int consumers;

    @Override
    protected final int run(Terminal terminal) throws IOException {
      if (consumers < 1 || consumers > MAX_CONSUMERS) {
        throw Failure.usage("--consumers must be from 1 to " + MAX_CONSUMERS);
      }
      String digits = secret.strip().replaceFirst("^0[xX]", "");
      if (digits.isEmpty()
          || digits.length() % 2 != 0
          || !digits.chars().allMatch(HexFormat::isHexDigit)) {
        throw Failure.usage(
            "--secret must be an even number of hex digits; 'openssl rand -hex 32' makes a good"
                + " one");
      }
      byte[] bytes = HexFormat.of().parseHex(digits);
      if (bytes.length < SAFE_SECRET_BYTES) {
        terminal.note(
            "The secret is short enough to guess; use 32 random bytes for copies that you hand"
                + " out.");
      }
      Fingerprint fingerprint = Mark.parse(mark.toJson()).fingerprint();
      List<MarkKey> keys =
          IntStream.range(0, consumers)
              .mapToObj(i -> MarkKey.derive(bytes, "consumer " + i))
              .toList();
      try {
        return run(terminal, fingerprint, keys);
      } catch (UnusableFile e) {
        throw new Failure(Exit.REFUSED, "unusable-file", String.valueOf(e.getMessage()));
      }
    }

    /** The master, if it is one file. */
    Master master() throws IOException {
      return new Master(0, String.valueOf(file.getFileName()), SmallFile.sha256(file), () -> file);
    }

    abstract int run(Terminal terminal, Fingerprint fingerprint, List<MarkKey> keys)
        throws IOException;
  }

  @Command(
      name = "mark",
      description = "Write each consumer's copy of a file or a folder.",
      footer =
          "%nExample:%n  attestream fingerprint mark day.csv --type table --columns LAT,LON \\%n   "
              + "   --sigma 0.0005 --secret $SECRET --consumers 50 --out copies")
  static final class MarkCopies extends Offline {
    @Option(
        names = "--out",
        required = true,
        paramLabel = "DIR",
        description =
            "Gets 0.EXT, 1.EXT and so on, or for a folder 0/, 1/, replacing earlier copies.")
    private Path out;

    @Override
    int run(Terminal terminal, Fingerprint fingerprint, List<MarkKey> keys) throws IOException {
      boolean folder = Files.isDirectory(file);
      String extension = folder ? "" : FileNames.extension(String.valueOf(file.getFileName()));
      List<Path> copies =
          IntStream.range(0, keys.size()).mapToObj(i -> out.resolve(i + extension)).toList();
      Assessment assessment =
          folder
              ? markFolder(terminal, fingerprint, keys, copies)
              : markFile(terminal, fingerprint, keys, copies);
      terminal.line(
          "Wrote "
              + (copies.size() == 1 ? "1 copy" : copies.size() + " copies")
              + " to "
              + out
              + ".");
      if (terminal.wantsJson()) {
        Results.json(
            terminal,
            Map.of(
                "files", copies.stream().map(Path::toString).toList(), "assessment", assessment));
      }
      return Exit.DONE;
    }

    private Assessment markFolder(
        Terminal terminal, Fingerprint fingerprint, List<MarkKey> keys, List<Path> copies)
        throws IOException {
      FolderMarking marking = new FolderMarking(fingerprint, file, copies);
      marking.assessment().notes().forEach(terminal::note);
      Files.createDirectories(out);
      marking.write(keys);
      return marking.assessment();
    }

    private Assessment markFile(
        Terminal terminal, Fingerprint fingerprint, List<MarkKey> keys, List<Path> copies)
        throws IOException {
      Master master = master();
      Assessment assessment = fingerprint.assess(master);
      for (Path copy : copies) {
        if (Files.exists(copy) && Files.isSameFile(copy, file)) {
          throw Failure.usage("a copy would replace the master " + file + "; give another --out");
        }
      }
      assessment.notes().forEach(terminal::note);
      Files.createDirectories(out);
      IntStream.range(0, keys.size())
          .parallel()
          .forEach(i -> write(fingerprint, master, keys.get(i), copies.get(i)));
      return assessment;
    }

    private static void write(Fingerprint fingerprint, Master master, MarkKey key, Path copy) {
      Path draft = FolderMarking.draftOf(copy);
      try {
        try {
          try (OutputStream to = new BufferedOutputStream(Files.newOutputStream(draft), 1 << 16)) {
            fingerprint.writeCopy(master, key, to);
          }
          Files.move(draft, copy, StandardCopyOption.ATOMIC_MOVE);
        } finally {
          Files.deleteIfExists(draft);
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  @Command(
      name = "trace",
      description = "Find whose copy each leaked file came from, if anyone's.",
      footer = {
        "%nWith --json, each leak gets one line, in order. The exit code is 0 whether or not anyone"
            + " is accused, unless a file cannot be read.",
        "%nExample:%n  attestream fingerprint trace day.csv --type table --columns LAT,LON \\%n    "
            + "  --sigma 0.0005 --secret $SECRET --consumers 50 found.csv"
      })
  static final class TraceLeaks extends Offline {
    @Parameters(
        index = "1..*",
        arity = "1..*",
        paramLabel = "LEAK",
        description = "The leaked files or folders.")
    private List<Path> leaks;

    @Option(
        names = "--bound",
        paramLabel = "CHANCE",
        description =
            "The highest acceptable chance of accusing anyone innocent. Default: ${DEFAULT-VALUE}.")
    private double bound = Fingerprint.DEFAULT_BOUND;

    @Override
    int run(Terminal terminal, Fingerprint fingerprint, List<MarkKey> keys) throws IOException {
      Trace.checkBound(bound);
      List<Candidate> candidates =
          IntStream.range(0, keys.size())
              .mapToObj(i -> new Candidate(Integer.toString(i), keys.get(i), dataset -> true))
              .toList();
      TracedMasters masters =
          Files.isDirectory(file)
              ? TracedMasters.ofFolder(fingerprint, file)
              : new TracedMasters(List.of(master()), false);
      int exit = Exit.DONE;
      for (Path leak : leaks) {
        if (!(Files.isRegularFile(leak) || Files.isDirectory(leak)) || !Files.isReadable(leak)) {
          exit = Exit.UNDECIDED;
          OfflineResults.unread(terminal, leak, "io", leak + " is not a file that can be read");
          continue;
        }
        try (LeakFile found = LeakFile.of(leak, terminal::note)) {
          Trace trace =
              fingerprint.trace(masters.files(), candidates, Leak.of(found.path()), bound);
          OfflineResults.print(terminal, leak, masters.withFileNames(trace));
        } catch (UnusableFile e) {
          exit = Math.max(exit, Exit.REFUSED);
          OfflineResults.unread(terminal, leak, "unusable-file", String.valueOf(e.getMessage()));
        }
      }
      return exit;
    }
  }
}
