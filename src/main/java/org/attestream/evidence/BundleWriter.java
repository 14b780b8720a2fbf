package org.attestream.evidence;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Master;
import org.attestream.record.Address;
import org.attestream.record.Hash;
import org.attestream.record.Receipt;
import org.jspecify.annotations.Nullable;

/** Collects the parts of a bundle, and streams them as a ZIP file. Not thread-safe. */
public final class BundleWriter {
  /** A file's bytes, read when the bundle is written. */
  @FunctionalInterface
  public interface Content {
    InputStream open() throws IOException;
  }

  /**
   * One delivery, the dataset and the terms behind it, and their files.
   *
   * @param master for a folder, its manifest
   * @param copy for a folder, the manifest of the copy
   * @param licence the file that the terms name, if they name one
   * @param files those of a folder that the leak is scored against; none for one file
   */
  public record Exhibit(
      Receipt preparation,
      Master master,
      Receipt delivery,
      Content copy,
      Receipt terms,
      @Nullable Content licence,
      List<FolderFile> files) {
    /** Of a dataset that is one file. */
    public Exhibit(
        Receipt preparation,
        Master master,
        Receipt delivery,
        Content copy,
        Receipt terms,
        @Nullable Content licence) {
      this(preparation, master, delivery, copy, terms, licence, List.of());
    }

    /** The masters that the leak is scored against. */
    public List<Master> scored() {
      return files.isEmpty() ? List.of(master) : files.stream().map(FolderFile::master).toList();
    }

    String masterMember() {
      return Layout.master(preparation.id(), files.isEmpty() ? master.name() : Layout.MANIFEST);
    }

    String copyMember() {
      return Layout.copy(delivery.id(), files.isEmpty() ? master.name() : Layout.MANIFEST);
    }
  }

  /** One file of a folder, at its place in both manifests. */
  public record FolderFile(int place, Master master, Content copy) {}

  /**
   * The case against one consumer.
   *
   * @param rerun over exactly these exhibits' masters, at the key's {@link Rerun#share}
   * @param mark the entry that changed the feed's mark to the exhibits' settings, if one did
   * @param moves all the consumer's moves, oldest first
   */
  public record Finding(
      Address consumer,
      MarkKey key,
      Rerun rerun,
      List<Exhibit> exhibits,
      @Nullable Receipt mark,
      List<Receipt> moves) {
    /** A consent of version 1 signs no licence, so its terms would add nothing. */
    private int oldestVersion() {
      if (exhibits.stream().anyMatch(one -> !one.files.isEmpty())) {
        return 3;
      }
      return mark != null
              || !moves.isEmpty()
              || exhibits.stream().anyMatch(one -> one.delivery.entry().body().kind().version() > 1)
          ? 2
          : 1;
    }

    private Claim.Accusation toAccusation() {
      return new Claim.Accusation(
          consumer,
          key,
          rerun.score(),
          exhibits.stream().map(exhibit -> exhibit.delivery.id()).toList(),
          mark == null ? null : mark.id(),
          moves.stream().map(Receipt::id).toList(),
          exhibits.stream()
              .flatMap(
                  one ->
                      one.files.stream().map(file -> new Claim.File(one.delivery.id(), file.place)))
              .toList());
    }
  }

  private final Receipt feed;
  private final Leak leak;
  private final Hash leakHash;
  private final Map<String, Content> members = new LinkedHashMap<>();
  private final List<Finding> findings = new ArrayList<>();

  public BundleWriter(Receipt feed, Leak leak, Hash leakHash) {
    this.feed = feed;
    this.leak = leak;
    this.leakHash = leakHash;
    add(feed);
    members.put(Layout.leak(leak.name()), () -> Files.newInputStream(leak.path()));
  }

  public void accuse(Finding finding) {
    findings.add(finding);
  }

  private void add(Finding finding, int version) {
    if (finding.mark != null) {
      add(finding.mark);
    }
    finding.moves.forEach(this::add);
    for (Exhibit exhibit : finding.exhibits) {
      add(exhibit.preparation);
      add(exhibit.delivery);
      members.put(exhibit.masterMember(), () -> Files.newInputStream(exhibit.master.path()));
      members.put(exhibit.copyMember(), exhibit.copy);
      for (FolderFile file : exhibit.files) {
        String path = file.master.name();
        members.put(
            Layout.master(exhibit.preparation.id(), file.place, path),
            () -> Files.newInputStream(file.master.path()));
        members.put(Layout.copy(exhibit.delivery.id(), file.place, path), file.copy);
      }
      if (version > 1) {
        add(exhibit.terms);
        if (exhibit.licence != null) {
          members.put(Layout.licence(exhibit.terms.id()), exhibit.licence);
        }
      }
    }
  }

  private void add(Receipt receipt) {
    members.put(Layout.receipt(receipt.id()), text(receipt.toString()));
  }

  /** Verifiers of earlier versions cannot read such a leak. */
  private boolean isArchiveOfTables() throws IOException {
    try (InputStream in = Files.newInputStream(leak.path())) {
      return new String(in.readNBytes(4), UTF_8).equals("PK\3\4")
          && findings.stream().anyMatch(one -> one.rerun.trace().matched().unit().equals("rows"));
    }
  }

  private static Content text(String text) {
    return () -> new ByteArrayInputStream((text + "\n").getBytes(UTF_8));
  }

  /**
   * Writes the oldest version of the format that holds the findings. Leaves {@code out} open.
   *
   * @param keysRetired whether the keys will be out of use by the time that anyone reads this
   */
  public void write(double bound, long candidates, boolean keysRetired, OutputStream out)
      throws IOException {
    int version =
        isArchiveOfTables()
            ? 3
            : findings.stream().mapToInt(Finding::oldestVersion).max().orElse(1);
    findings.forEach(finding -> add(finding, version));
    Claim claim =
        new Claim(
            version,
            feed.id(),
            leak.name(),
            leakHash,
            bound,
            candidates,
            findings.stream().map(Finding::toAccusation).toList());
    members.put(Layout.CLAIM, text(claim.toJson().toPrettyString()));
    members.put(Layout.REPORT, text(EvidenceReport.of(claim, feed, findings, keysRetired)));
    ZipOutputStream zip = new ZipOutputStream(out);
    zip.setLevel(Deflater.NO_COMPRESSION);
    for (Map.Entry<String, Content> member : members.entrySet()) {
      zip.putNextEntry(new ZipEntry(member.getKey()));
      try (InputStream in = member.getValue().open()) {
        in.transferTo(zip);
      }
    }
    zip.finish();
  }
}
