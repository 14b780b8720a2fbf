package org.attestream.fingerprint.archive;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.attestream.fingerprint.Assessment;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.Trace;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.fingerprint.internal.container.Container;
import org.attestream.record.Hash;
import org.attestream.record.Malformed;

/**
 * A scheme for single files, applied to a file or to each member of a ZIP archive that it claims.
 */
public record ArchiveFingerprint(Scheme scheme) implements Fingerprint {
  private static final int NAMES_SHOWN = 10;

  @Override
  public boolean copiesDiffer() {
    return true;
  }

  @Override
  public Assessment assess(Master master) throws IOException {
    try (MemberReader reader = new MemberReader(scheme)) {
      Container archive = reader.open(master).orElse(null);
      if (archive == null) {
        return scheme.assess(reader.whole(master)).assessment();
      }

      List<Assessment> marked = new ArrayList<>();
      List<String> weak = new ArrayList<>();
      List<String> unmarked = new ArrayList<>();
      requireFitToDeliver(archive, reader);
      for (Container.Entry entry : archive.entries()) {
        if (reader.isClaimed(entry)) {
          Scheme.Capacity capacity = scheme.assess(reader.member(master, entry));
          marked.add(capacity.assessment());
          if (!capacity.traceable()) {
            weak.add(entry.name());
          }
        } else {
          // Reading it finds any damage now, and not while a copy is made.
          try (InputStream in = entry.open()) {
            in.transferTo(OutputStream.nullOutputStream());
          }
          if (!entry.isFolder()) {
            unmarked.add(entry.name());
          }
        }
      }
      return summary(marked, weak, unmarked);
    }
  }

  /** Consumers will unpack their copies, with tools that may trust the names. */
  private void requireFitToDeliver(Container archive, MemberReader reader) throws IOException {
    boolean any = false;
    for (Container.Entry entry : archive.entries()) {
      if (entry.escapes()) {
        throw archive.unusable(
            "member "
                + Malformed.quote(entry.name())
                + " would unpack outside its folder; give it a relative name without \"..\"");
      }
      any = any || reader.isClaimed(entry);
    }
    if (!any) {
      throw archive.unusable(
          "the archive holds no "
              + scheme.subject()
              + ", so nothing in it can be marked; archives inside it are not opened");
    }
  }

  private Assessment summary(List<Assessment> marked, List<String> weak, List<String> unmarked) {
    Assessment members = scheme.summarise(marked);
    List<String> notes = new ArrayList<>();
    notes.add(
        "Members marked: " + marked.size() + " of " + (marked.size() + unmarked.size()) + ".");
    if (!weak.isEmpty()) {
      notes.add("Too small or too plain to be traced on their own: " + names(weak) + ".");
    }
    if (!unmarked.isEmpty()) {
      notes.add(
          "Delivered without a mark, as they are not "
              + scheme.subject()
              + ": "
              + names(unmarked)
              + ".");
    }
    notes.addAll(members.notes());
    Map<String, Number> figures = new LinkedHashMap<>(members.figures());
    figures.put("marked", marked.size());
    figures.put("untraceable", weak.size());
    figures.put("unmarked", unmarked.size());
    return new Assessment(notes, figures);
  }

  private static String names(List<String> names) {
    return names.stream().limit(NAMES_SHOWN).map(Malformed::quote).collect(Collectors.joining(", "))
        + (names.size() > NAMES_SHOWN ? " and " + (names.size() - NAMES_SHOWN) + " more" : "");
  }

  @Override
  public void writeCopy(Master master, MarkKey key, OutputStream out) throws IOException {
    try (MemberReader reader = new MemberReader(scheme)) {
      Container archive = reader.open(master).orElse(null);
      if (archive == null) {
        out.write(scheme.mark(reader.whole(master), key));
        return;
      }

      requireFitToDeliver(archive, reader);
      archive.writeCopy(
          entry ->
              reader.isClaimed(entry)
                  ? Optional.of(scheme.mark(reader.member(master, entry), key))
                  : Optional.empty(),
          out);
    }
  }

  /** An archive's bytes depend on the platform's zlib, and its members' times on the time zone. */
  @Override
  public boolean remakesExactly(Master master) throws IOException {
    try (MemberReader reader = new MemberReader(scheme)) {
      return scheme.remakesExactly() && reader.open(master).isEmpty();
    }
  }

  @Override
  public Trace trace(List<Master> masters, List<Candidate> candidates, Leak leak, double bound)
      throws IOException {
    Trace.checkBound(bound);
    try (MemberReader leaked = new MemberReader(scheme);
        MemberReader published = new MemberReader(scheme);
        InputStream in = Files.newInputStream(leak.path())) {
      List<Member> leaks = leaked.members(new Master(0, leak.name(), Hash.sha256(in), leak::path));
      if (leaks.isEmpty()) {
        throw new UnusableFile(
            Malformed.quote(leak.name())
                + ": the archive holds no "
                + scheme.subject()
                + "; unpack any archives inside it, or convert its files");
      }
      List<Member> originals = new ArrayList<>();
      for (Master master : masters) {
        originals.addAll(published.members(master));
      }
      return scheme.trace(originals, candidates, leaks, bound);
    }
  }
}
