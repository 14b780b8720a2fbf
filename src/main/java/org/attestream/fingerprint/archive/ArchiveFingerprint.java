package org.attestream.fingerprint.archive;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.attestream.fingerprint.Assessment;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.FileAssessment;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.Trace;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.fingerprint.internal.FileRoles;
import org.attestream.fingerprint.internal.container.Container;
import org.attestream.fingerprint.internal.container.LocalFile;
import org.attestream.record.Hash;
import org.attestream.record.Malformed;

/**
 * A scheme for single files, applied to a file or to each member of a ZIP archive that it claims.
 */
public record ArchiveFingerprint(Scheme scheme) implements Fingerprint {
  @Override
  public boolean copiesDiffer() {
    return true;
  }

  @Override
  public Assessment assess(Master master) throws IOException {
    try (MemberReader reader = new MemberReader(scheme)) {
      Container archive = reader.open(master).orElse(null);
      return archive == null
          ? scheme.assess(reader.whole(master)).assessment()
          : assessMembers(master, archive, reader).assessment();
    }
  }

  /** Only a file named as a ZIP is opened: workbooks and model weights are ZIP archives too. */
  @Override
  public FileAssessment assessInFolder(Master file) throws IOException {
    byte[] head = LocalFile.of(file).head(Scheme.HEAD_BYTES);
    boolean zip = file.name().toLowerCase(Locale.ROOT).endsWith(".zip");
    if (!zip && FileRoles.isPacked(file.name(), head)) {
      return FileAssessment.unmarked(FileAssessment.Kind.PACKED);
    }
    if (!zip && !scheme.claims(file.name(), head)) {
      return FileAssessment.unmarked(FileAssessment.Kind.OTHER);
    }
    if (scheme.holdsLabels(file.name())) {
      return FileAssessment.unmarked(FileAssessment.Kind.LABELS);
    }
    try (MemberReader reader = new MemberReader(scheme)) {
      Container archive = reader.open(file).orElse(null);
      if (archive != null) {
        return assessMembers(file, archive, reader).inFolder();
      }
      if (zip) {
        throw LocalFile.of(file).unusable("it does not start as a ZIP archive does; make it again");
      }
      Scheme.Capacity capacity = scheme.assess(reader.whole(file));
      return FileAssessment.marked(
          capacity.traceable(), List.of(), capacity.assessment().figures());
    }
  }

  @Override
  public Assessment summarise(Map<String, Number> sums, int files) {
    return ArchiveSummary.ofFolder(scheme, sums);
  }

  private ArchiveSummary assessMembers(Master master, Container archive, MemberReader reader)
      throws IOException {
    ArchiveSummary summary = new ArchiveSummary(scheme);
    requireFitToDeliver(archive, reader);
    for (Container.Entry entry : archive.entries()) {
      if (reader.isClaimed(entry)) {
        summary.addMarked(entry.name(), scheme.assess(reader.member(master, entry)));
      } else {
        // Reading it finds any damage now, and not while a copy is made.
        try (InputStream in = entry.open()) {
          in.transferTo(OutputStream.nullOutputStream());
        }
        if (!entry.isFolder()) {
          summary.addUnmarked(entry.name());
        }
      }
    }
    return summary;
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
      throw archive
          .unusable(
              "the archive holds no "
                  + scheme.subject()
                  + ", so nothing in it can be marked; archives inside it are not opened")
          .asNothingToMark();
    }
    archive.requireHeapToCopy();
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
    return scheme.remakesExactly() && !Container.recognises(LocalFile.of(master));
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
