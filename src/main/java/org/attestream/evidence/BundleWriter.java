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

/** Collects the parts of a bundle, and streams them as a ZIP file. Not thread-safe. */
public final class BundleWriter {
  /** A file's bytes, read when the bundle is written. */
  @FunctionalInterface
  public interface Content {
    InputStream open() throws IOException;
  }

  /** One delivery, the dataset behind it, and the files of both. */
  public record Exhibit(Receipt preparation, Master master, Receipt delivery, Content copy) {}

  private final Receipt feed;
  private final Leak leak;
  private final Hash leakHash;
  private final Map<String, Content> members = new LinkedHashMap<>();
  private final List<Claim.Accusation> accusations = new ArrayList<>();
  private final List<String> sections = new ArrayList<>();

  public BundleWriter(Receipt feed, Leak leak, Hash leakHash) {
    this.feed = feed;
    this.leak = leak;
    this.leakHash = leakHash;
    add(feed);
    members.put(Layout.leak(leak.name()), () -> Files.newInputStream(leak.path()));
  }

  /** Adds a consumer, with the rerun over exactly these exhibits' masters. */
  public void accuse(Address consumer, MarkKey key, Rerun rerun, List<Exhibit> exhibits) {
    for (Exhibit exhibit : exhibits) {
      add(exhibit.preparation);
      add(exhibit.delivery);
      String name = exhibit.master.name();
      members.put(
          Layout.master(exhibit.preparation.id(), name),
          () -> Files.newInputStream(exhibit.master.path()));
      members.put(Layout.copy(exhibit.delivery.id(), name), exhibit.copy);
    }
    accusations.add(
        new Claim.Accusation(
            consumer,
            key,
            rerun.score(),
            exhibits.stream().map(exhibit -> exhibit.delivery.id()).toList()));
    sections.add(EvidenceReport.section(consumer, rerun, exhibits));
  }

  public boolean isEmpty() {
    return accusations.isEmpty();
  }

  private void add(Receipt receipt) {
    members.put(Layout.receipt(receipt.id()), text(receipt.toString()));
  }

  private static Content text(String text) {
    return () -> new ByteArrayInputStream((text + "\n").getBytes(UTF_8));
  }

  /** Leaves {@code out} open. */
  public void write(double bound, long candidates, OutputStream out) throws IOException {
    Claim claim = new Claim(feed.id(), leak.name(), leakHash, bound, candidates, accusations);
    members.put(Layout.CLAIM, text(claim.toJson().toPrettyString()));
    members.put(Layout.REPORT, text(EvidenceReport.of(claim, feed, sections)));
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
