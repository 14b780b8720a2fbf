package org.attestream.evidence;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.attestream.audit.Check;
import org.attestream.evidence.BundleReader.Stop;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.Mark;
import org.attestream.fingerprint.Master;
import org.attestream.internal.io.MappedManifest;
import org.attestream.merkle.Merkle;
import org.attestream.record.Address;
import org.attestream.record.Consent;
import org.attestream.record.Delivery;
import org.attestream.record.Entry;
import org.attestream.record.Feed;
import org.attestream.record.FeedMark;
import org.attestream.record.Hash;
import org.attestream.record.Licence;
import org.attestream.record.Malformed;
import org.attestream.record.Manifest;
import org.attestream.record.Move;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.attestream.record.StreamKey;
import org.attestream.record.Terms;
import org.attestream.rules.Succession;

/** Checks what one accused signed for, and that the claimed key made those copies. */
final class ExhibitVerifier {
  /**
   * A copy that cannot be made again bit for bit must fit the key far beyond any search for a lucky
   * one.
   */
  private static final double COPY_BOUND = 1e-40;

  /**
   * What the leak may be scored against.
   *
   * @param remarks sentences that the verdict must carry
   */
  record Exhibits(Fingerprint fingerprint, List<Master> masters, List<String> remarks) {}

  private final BundleReader bundle;
  private final Claim claim;
  private final Feed feed;
  private final Claim.Accusation accusation;

  /** The addresses that the accused has had. */
  private final Set<Address> addresses = new LinkedHashSet<>();

  private final Set<String> remarks = new LinkedHashSet<>();

  ExhibitVerifier(BundleReader bundle, Claim claim, Feed feed, Claim.Accusation accusation) {
    this.bundle = bundle;
    this.claim = claim;
    this.feed = feed;
    this.accusation = accusation;
  }

  Exhibits verify() throws IOException, Stop {
    Fingerprint fingerprint = Mark.parse(settings().mark()).fingerprint();
    List<Succession> moves = moves();
    List<Master> masters = new ArrayList<>();
    for (RecordId delivery : accusation.deliveries()) {
      masters.addAll(exhibit(fingerprint, delivery));
    }
    remarks.addAll(Custody.caveats(moves));
    return new Exhibits(fingerprint, masters, List.copyOf(remarks));
  }

  private Feed settings() throws IOException, Stop {
    RecordId id = accusation.mark();
    if (id == null) {
      return feed;
    }
    Feed changed = bundle.record(id, FeedMark.class).feed();
    bundle.require(
        "mark",
        changed.name().equals(feed.name()),
        "record " + id + " changed the mark of feed " + feed.name(),
        "record %s is the mark of the wrong feed: expected %s, found %s"
            .formatted(id, feed.name(), changed.name()));
    return changed;
  }

  /** The moves must form one chain, oldest first, that passes through the accused address. */
  private List<Succession> moves() throws IOException, Stop {
    List<Succession> moves = new ArrayList<>();
    for (RecordId id : accusation.moves()) {
      Succession move = Succession.of(id, bundle.record(id, Move.class));
      bundle.require(
          "move",
          moves.isEmpty() || moves.get(moves.size() - 1).successor().equals(move.former()),
          "record %s moved %s to %s".formatted(id, move.former(), move.successor()),
          "move " + id + " does not go on from the move before it");
      moves.add(move);
      addresses.addAll(List.of(move.former(), move.successor()));
    }
    if (addresses.add(accusation.consumer()) && !moves.isEmpty()) {
      throw bundle.stop(
          new Check(
              "move", Check.Outcome.FAILED, "the moves are not those of " + accusation.consumer()));
    }
    return moves;
  }

  private List<Master> exhibit(Fingerprint fingerprint, RecordId id) throws IOException, Stop {
    Delivery delivery = bundle.record(id, Delivery.class);
    StreamKey stream = new StreamKey(feed.name(), accusation.consumer());
    bundle.require(
        "delivery",
        delivery.stream().equals(stream),
        "delivery " + id + " is on " + stream,
        "delivery %s is on the wrong stream: expected %s, found %s"
            .formatted(id, stream, delivery.stream()));
    Consent consent = delivery.statement();
    Entry prepared = bundle.entry(consent.preparation(), Preparation.class);
    RecordId mark = accusation.mark();
    if (mark != null) {
      bundle.require(
          "mark",
          mark.compareTo(prepared.id()) < 0,
          "dataset " + prepared.id() + " was published after the change of mark",
          "dataset %s is older than the mark settings in record %s".formatted(prepared.id(), mark));
    }
    if (claim.version() > 1 || consent.binding() != null) {
      terms(id, consent, prepared);
    }
    Preparation dataset = (Preparation) prepared.body();
    List<Claim.File> files =
        accusation.files().stream().filter(file -> file.delivery().equals(id)).toList();
    if (files.isEmpty() != (dataset.files() == null)) {
      throw bundle.stop(
          new Check(
              "files",
              Check.Outcome.FAILED,
              files.isEmpty()
                  ? "delivery " + id + " is a folder, but the claim names no file of it"
                  : "the claim names files in delivery " + id + ", which is no folder"));
    }
    if (!files.isEmpty()) {
      return folder(fingerprint, id, consent, dataset, files);
    }
    Path file =
        bundle.file(
            "master",
            Layout.master(prepared.id(), dataset.name()),
            dataset.payloadHash(),
            "signed");
    Master master =
        new Master(prepared.id().value(), dataset.name(), dataset.payloadHash(), () -> file);
    Path copy =
        bundle.file("copy", Layout.copy(id, dataset.name()), consent.payloadHash(), "signed");
    key(fingerprint, id, master, copy, consent.payloadHash());
    return List.of(master);
  }

  private List<Master> folder(
      Fingerprint fingerprint,
      RecordId id,
      Consent consent,
      Preparation dataset,
      List<Claim.File> files)
      throws IOException, Stop {
    RecordId prepared = consent.preparation();
    Manifest published =
        manifest("master", Layout.master(prepared, Layout.MANIFEST), dataset.payloadHash());
    Manifest delivered = manifest("copy", Layout.copy(id, Layout.MANIFEST), consent.payloadHash());
    bundle.require(
        "manifest",
        published.hasPathsOf(delivered),
        "delivery " + id + " has the paths of dataset " + prepared,
        "delivery " + id + " does not have the paths of dataset " + prepared);
    List<Master> masters = new ArrayList<>();
    for (Claim.File file : files) {
      if (file.place() < 0 || file.place() >= published.size()) {
        throw bundle.stop(
            new Check(
                "manifest",
                Check.Outcome.FAILED,
                "file %s is not in the manifest of dataset %s, which has %s files"
                    .formatted(file.place(), prepared, published.size())));
      }
      int place = (int) file.place();
      String path = published.path(place);
      Path original =
          bundle.file(
              "master", Layout.master(prepared, place, path), published.hash(place), "signed");
      Path copy =
          bundle.file("copy", Layout.copy(id, place, path), delivered.hash(place), "signed");
      Master master = new Master(prepared.value(), path, published.hash(place), () -> original);
      key(fingerprint, id, master, copy, delivered.hash(place));
      masters.add(master);
    }
    return masters;
  }

  private Manifest manifest(String check, String name, Hash signed) throws IOException, Stop {
    Path file = bundle.file(check, name, signed, "signed");
    try {
      Manifest manifest = MappedManifest.read(file);
      manifest.requireSafePaths();
      return manifest;
    } catch (Malformed e) {
      throw bundle.stop(new Check("manifest", Check.Outcome.FAILED, name + ": " + e.getMessage()));
    }
  }

  private void terms(RecordId delivery, Consent consent, Entry dataset) throws IOException, Stop {
    Entry entry = bundle.entry(consent.terms(), Terms.class);
    Terms terms = (Terms) entry.body();
    bundle.require(
        "terms",
        terms.stream().feed().equals(feed.name()) && addresses.contains(terms.stream().consumer()),
        "delivery " + delivery + " was signed on the terms in record " + entry.id(),
        "the terms in record %s are those of %s, and no move in the bundle leads from there to %s"
            .formatted(entry.id(), terms.stream(), accusation.consumer()));
    Consent.Binding binding = consent.binding();
    if (binding != null) {
      bundle.require(
          "consent",
          binding.termsHash().equals(entry.leafHash())
              && binding.preparationHash().equals(dataset.leafHash()),
          "the consent of delivery " + delivery + " binds these terms and this dataset",
          "the consent of delivery " + delivery + " was signed for other terms or another dataset");
    }
    Licence licence = terms.licence();
    if (licence != null) {
      bundle.require(
          "licence",
          binding != null,
          "the consent of delivery " + delivery + " covers the licence",
          "the consent of delivery " + delivery + " is of version 1, which signs no licence");
      bundle.file("licence", Layout.licence(entry.id()), licence.hash(), "signed");
      remarks.add(
          "%s signed the licence \"%s\" (%s)."
              .formatted(accusation.consumer(), licence.title(), Layout.licence(entry.id())));
    }
  }

  private void key(Fingerprint fingerprint, RecordId id, Master master, Path copy, Hash signed)
      throws IOException, Stop {
    MessageDigest remade = Merkle.sha256();
    fingerprint.writeCopy(
        master, accusation.key(), new DigestOutputStream(OutputStream.nullOutputStream(), remade));
    String subject = "the copy of delivery " + id;
    if (new Hash(remade.digest()).equals(signed)) {
      bundle.add(
          new Check(
              "key",
              Check.Outcome.PASSED,
              "the key makes " + subject + " from its master, byte for byte"));
      return;
    }
    boolean fits =
        Rerun.of(
                fingerprint,
                List.of(master),
                accusation.key(),
                new Leak(master.name(), copy),
                COPY_BOUND)
            .accuses();
    bundle.require(
        "key",
        fits && !fingerprint.remakesExactly(master),
        subject + " carries the key's mark",
        subject
            + (fits
                ? " resembles the one that the claimed key makes, but in this format it must be"
                    + " the same byte for byte"
                : " does not carry the mark of the claimed key"));
  }
}
