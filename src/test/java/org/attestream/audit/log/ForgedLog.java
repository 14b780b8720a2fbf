package org.attestream.audit.log;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.attestream.audit.source.ClaimedAnchor;
import org.attestream.audit.source.ExportFolder;
import org.attestream.audit.source.Exporter;
import org.attestream.audit.source.LogSource;
import org.attestream.audit.source.Progress;
import org.attestream.merkle.MemoryTree;
import org.attestream.record.Body;
import org.attestream.record.Entry;
import org.attestream.record.Hash;
import org.attestream.record.LogSigner;
import org.attestream.record.RecordId;
import org.attestream.record.TreeHead;
import org.attestream.rules.MemoryLog;

/**
 * A log in the hands of a provider with all its keys: after any change it signs and hashes afresh.
 */
final class ForgedLog implements LogSource {
  record Draft(long time, Body body) {}

  private final List<Entry> entries;
  private final LogSigner signer;
  private final MemoryTree tree = new MemoryTree();
  private final boolean live;
  private long firstAsked = -1;

  ForgedLog(List<Draft> drafts, boolean live) {
    this(signed(drafts), MemoryLog.SIGNER, live);
  }

  ForgedLog(List<Entry> entries, LogSigner signer, boolean live) {
    this.entries = List.copyOf(entries);
    this.signer = signer;
    this.live = live;
    entries.forEach(entry -> tree.append(entry.leafHash().bytes()));
  }

  private static List<Entry> signed(List<Draft> drafts) {
    List<Entry> entries = new ArrayList<>();
    Hash prev = Hash.ZERO;
    for (Draft draft : drafts) {
      Entry entry =
          Entry.sign(
              new RecordId(entries.size()),
              draft.time,
              prev,
              draft.body,
              MemoryLog.DOMAIN,
              MemoryLog.PROVIDER);
      entries.add(entry);
      prev = entry.leafHash();
    }
    return entries;
  }

  static List<Draft> drafts(MemoryLog log) {
    return new ArrayList<>(
        log.entries().stream().map(entry -> new Draft(entry.time(), entry.body())).toList());
  }

  static ForgedLog of(MemoryLog log) {
    return new ForgedLog(drafts(log), true);
  }

  static ForgedLog changed(MemoryLog log, Consumer<List<Draft>> change) {
    List<Draft> drafts = drafts(log);
    change.accept(drafts);
    return new ForgedLog(drafts, true);
  }

  static ForgedLog firstOf(MemoryLog log, int size) {
    return new ForgedLog(drafts(log).subList(0, size), true);
  }

  /** The log with one more entry, whatever the rules say. */
  static ForgedLog plus(MemoryLog log, Body body) {
    return changed(log, drafts -> drafts.add(new Draft(log.now(), body)));
  }

  long firstAsked() {
    return firstAsked;
  }

  ExportFolder export(Path folder) throws Exception {
    new Exporter(this, folder, Progress.NONE).update(null);
    return new ExportFolder(folder);
  }

  @Override
  public boolean live() {
    return live;
  }

  @Override
  public String checkpoint() {
    return signer
        .sign(new TreeHead(entries.size(), new Hash(tree.root(entries.size()))))
        .toString();
  }

  @Override
  public Optional<ClaimedAnchor> claimedAnchor() {
    return Optional.empty();
  }

  @Override
  public Cursor entries(long from) {
    firstAsked = from;
    Iterator<Entry> rest = entries.listIterator((int) from);
    return new Cursor() {
      @Override
      public byte[] next() {
        return rest.hasNext() ? rest.next().bytes() : null;
      }

      @Override
      public void close() {}
    };
  }
}
