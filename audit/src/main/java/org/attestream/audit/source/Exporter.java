package org.attestream.audit.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.attestream.internal.io.DurableFile;
import org.attestream.merkle.Frontier;
import org.attestream.merkle.Merkle;
import org.attestream.record.Checkpoint;
import org.attestream.record.Entry;
import org.attestream.record.Genesis;
import org.attestream.record.Hash;
import org.attestream.record.LogKey;
import org.attestream.record.Malformed;
import org.attestream.record.TreeHead;
import org.attestream.record.UnknownEntry;
import org.jspecify.annotations.Nullable;

/**
 * Brings an export up to a server's checkpoint. The checkpoint file moves last, and the entries
 * under it are never touched, so neither a crash nor a lying server can cost what was exported
 * before.
 */
public final class Exporter {
  /** The server's log is not the one that was exported, or not the one that it signed. */
  public static final class Conflict extends Exception {
    private static final long serialVersionUID = 1L;

    Conflict(String message) {
      super(message);
    }
  }

  /** The export's head, and how many of its entries are new. */
  public record Result(TreeHead head, long added) {}

  /** The file's first entries: their length in bytes, and their tree. */
  private record Prefix(long bytes, Frontier tree) {
    Prefix {
      tree = new Frontier(tree.size(), tree.subtrees());
    }
  }

  private final LogSource server;
  private final Path folder;
  private final Path entries;
  private final Progress progress;

  public Exporter(LogSource server, Path folder, Progress progress) {
    this.server = server;
    this.folder = folder;
    this.entries = folder.resolve(ExportFolder.ENTRIES);
    this.progress = progress;
  }

  /** Without a trusted key, the checkpoint is held to the key in the log's own first entry. */
  public Result update(@Nullable LogKey trusted) throws IOException, Conflict {
    Optional<ClaimedAnchor> anchor = server.claimedAnchor();
    Checkpoint checkpoint = checkpoint(trusted);
    Files.createDirectories(folder);
    try (FileChannel lock =
            DurableFile.openLocked(
                folder.resolve(".lock"),
                "another export is writing to " + folder + "; wait for it to end");
        FileChannel file =
            FileChannel.open(entries, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      TreeHead head = checkpoint.head();
      List<Prefix> prefixes = scan(checkpoint);
      Prefix kept = prefixes.get(0);
      Prefix resumed = prefixes.get(1);
      // What an interrupted run left behind may itself be the fault, so it gets no second chance.
      if (!extend(file, resumed, head)
          && (resumed.bytes == kept.bytes || !extend(file, kept, head))) {
        file.truncate(kept.bytes);
        throw new Conflict(
            kept.bytes == 0
                ? "the server's entries do not add up to its checkpoint, "
                    + head
                    + "; run 'audit' on the server to find the entry"
                : "the server's log no longer extends the %s entries in %s: they and its new entries do not give %s. The export is unchanged; keep it as evidence"
                    .formatted(kept.tree.size(), folder, head));
      }
      file.force(true);
      DurableFile.replace(
          folder.resolve(ExportFolder.CHECKPOINT), checkpoint.toString().getBytes(UTF_8));
      if (anchor.isPresent()) {
        DurableFile.replace(
            folder.resolve(ExportFolder.ANCHOR), (anchor.get().toJson() + "\n").getBytes(UTF_8));
      }
      return new Result(head, head.size() - kept.tree.size());
    }
  }

  private Checkpoint checkpoint(@Nullable LogKey trusted) throws IOException, Conflict {
    Checkpoint checkpoint = Checkpoint.parse(server.checkpoint());
    LogKey key = trusted;
    if (key == null) {
      try (LogSource.Cursor cursor = server.entries(0)) {
        byte[] first = cursor.next();
        Optional<UnknownEntry> unknown = Optional.ofNullable(first).flatMap(UnknownEntry::parse);
        if (unknown.isPresent()) {
          throw new IOException("the log's key could not be read: " + unknown.get().explanation());
        }
        if (first == null || !(Entry.parse(first).body() instanceof Genesis genesis)) {
          throw new Conflict("the server's log does not start with a genesis entry");
        }
        key = genesis.logKey();
      }
    }
    if (!checkpoint.signedBy(key)) {
      throw new Conflict("the server's checkpoint is not signed by log key " + key);
    }
    return checkpoint;
  }

  /**
   * The entries under the export's own checkpoint, and those with what an interrupted run added.
   */
  private List<Prefix> scan(Checkpoint offered) throws IOException, Conflict {
    Frontier tree = new Frontier();
    TreeHead saved = head(tree);
    if (Files.exists(folder.resolve(ExportFolder.CHECKPOINT))) {
      Checkpoint checkpoint = Checkpoint.parse(new ExportFolder(folder).checkpoint());
      if (!checkpoint.origin().equals(offered.origin())) {
        throw new Malformed(
            "%s holds an export of the log %s, not of %s; name another folder"
                .formatted(folder, checkpoint.origin(), offered.origin()));
      }
      saved = checkpoint.head();
    }
    if (saved.size() > offered.head().size()) {
      throw new Conflict(
          "the server's log has shrunk: expected at least the %s entries in %s, found %s. The export is unchanged; keep it as evidence"
              .formatted(saved.size(), folder, offered.head().size()));
    }
    try (Lines lines = ExportFolder.lines(entries)) {
      byte[] line;
      while (tree.size() < saved.size() && (line = lines.next()) != null) {
        tree.append(Merkle.leafHash(line));
      }
      if (!head(tree).equals(saved) || (saved.size() > 0 && !lines.terminated())) {
        throw new IOException(
            entries
                + " does not match the checkpoint beside it, so it was changed or damaged; export"
                + " into a new folder");
      }
      Prefix kept = new Prefix(lines.offset(), tree);
      long bytes = kept.bytes;
      while (tree.size() < offered.head().size()
          && (line = lines.next()) != null
          && lines.terminated()) {
        // Without its checkpoint, a file of another log's entries would be taken for leftovers.
        if (tree.size() == 0) {
          requireSameStart(line);
        }
        tree.append(Merkle.leafHash(line));
        bytes = lines.offset();
      }
      return List.of(kept, new Prefix(bytes, tree));
    }
  }

  private void requireSameStart(byte[] first) throws IOException {
    try (LogSource.Cursor cursor = server.entries(0)) {
      if (!Arrays.equals(first, cursor.next())) {
        throw new Malformed(entries + " is not of this log; name another folder");
      }
    }
  }

  /** Appends the server's entries after the prefix, and says whether the whole gives the head. */
  private boolean extend(FileChannel file, Prefix prefix, TreeHead head) throws IOException {
    Frontier tree = new Frontier(prefix.tree.size(), prefix.tree.subtrees());
    OutputStream out =
        new BufferedOutputStream(
            Channels.newOutputStream(file.truncate(prefix.bytes).position(prefix.bytes)), 1 << 16);
    try (LogSource.Cursor cursor = server.entries(tree.size())) {
      byte[] entry;
      while (tree.size() < head.size() && (entry = cursor.next()) != null) {
        out.write(entry);
        out.write('\n');
        tree.append(Merkle.leafHash(entry));
        progress.at(tree.size(), head.size());
      }
    } finally {
      out.flush();
    }
    return head(tree).equals(head);
  }

  private static TreeHead head(Frontier tree) {
    return new TreeHead(tree.size(), new Hash(tree.root()));
  }
}
