package org.attestream.client;

import java.io.File;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.attestream.api.Offer;
import org.attestream.internal.io.DurableFile;
import org.attestream.internal.io.Parallel;
import org.attestream.record.Consent;
import org.attestream.record.Hash;
import org.attestream.record.Malformed;
import org.attestream.record.Manifest;
import org.attestream.record.Receipt;
import org.attestream.rules.Code;
import org.jspecify.annotations.Nullable;

/**
 * Brings one sealed copy into a consumer's folder, checked and durable. It goes on from what an
 * earlier run left.
 */
final class Download {
  private static final int PARTS_AT_ONCE = 4;

  /** What a file takes beyond its size, on most disks at most. */
  private static final long DISK_BLOCK = 4096;

  private final PartyClient party;
  private final Path inbox;
  private final DownloadProgress progress;
  private final Hash payloadHash;
  private final Hash sealedHash;
  private final @Nullable Long files;

  /** Exact for an offer. For a delivery it is the master's, from which a marked copy may differ. */
  private final long size;

  private final @Nullable Offer offer;
  private volatile String base;
  private long done;

  Download(PartyClient party, Offer offer, Path inbox, DownloadProgress progress) {
    this.party = party;
    this.inbox = inbox;
    this.progress = progress;
    this.payloadHash = offer.payloadHash();
    this.sealedHash = offer.sealedHash();
    this.files = offer.files();
    this.size = offer.size();
    this.offer = offer;
    this.base = "/v1/offers/" + offer.sealedHash();
  }

  Download(
      PartyClient party,
      Receipt delivery,
      @Nullable Long files,
      long size,
      Path inbox,
      DownloadProgress progress) {
    Consent signed = Inbox.signed(delivery);
    this.party = party;
    this.inbox = inbox;
    this.progress = progress;
    this.payloadHash = signed.payloadHash();
    this.sealedHash = signed.sealedHash();
    this.files = files;
    this.size = size;
    this.offer = null;
    this.base = "/v1/records/" + delivery.id();
  }

  /** Each download gets a name of its own, so that racing fetches cannot remove each other's. */
  Path run() throws IOException {
    Path kept = inbox.resolve(UUID.randomUUID() + ".sealed");
    Optional<PartialFile> claimed = PartialFile.claim(inbox, sealedHash);
    if (claimed.isEmpty()) {
      return runApart(kept);
    }
    Path work =
        inbox.resolve(".attestream-" + HexFormat.of().formatHex(sealedHash.bytes()) + ".parts");
    try (PartialFile partial = claimed.get()) {
      try {
        if (files != null) {
          // The partial file stays empty, and is the work folder's lock.
          return folder(work, kept);
        }
        file(partial.channel());
        return partial.keepAs(kept);
      } catch (Untrustworthy | Refused e) {
        if (!(e instanceof Refused refused)
            || refused.is(Code.UNKNOWN_OFFER)
            || refused.is(Code.DATASET_WITHDRAWN)) {
          partial.channel().truncate(0);
          if (!(e instanceof Untrustworthy) || done == 0) {
            Trees.delete(work);
          }
        }
        throw e;
      }
    }
  }

  /** For when another fetch is downloading the same copy. */
  private Path runApart(Path kept) throws IOException {
    Path work = inbox.resolve(".attestream-" + UUID.randomUUID() + ".parts");
    try {
      if (files != null) {
        return folder(work, kept);
      }
      try (FileChannel channel = Trees.openFile(work)) {
        file(channel);
        channel.force(true);
      }
      return keep(work, kept);
    } finally {
      Trees.delete(work);
    }
  }

  private Path keep(Path work, Path kept) throws IOException {
    Files.move(work, kept);
    DurableFile.flushFolder(inbox);
    return kept;
  }

  private void file(FileChannel channel) throws IOException {
    requireSpace(size, channel.size());
    complete(
        "/file",
        channel,
        offer == null ? Long.MAX_VALUE : size,
        RunningHashes.ofOneFile(sealedHash),
        progress);
  }

  private Path folder(Path work, Path kept) throws IOException {
    Trees.makeFolder(work);
    long[] present = {0};
    Trees.walk(work, (entry, attributes) -> present[0] += attributes.size());
    requireSpace(size, present[0]);
    manifest(work, SealedFolder.MANIFEST, payloadHash);
    manifest(work, SealedFolder.SEALED_MANIFEST, sealedHash);
    DurableFile.replace(
        work.resolve(SealedFolder.LAYOUT), get("/layout", party::send).parse(body -> body));
    SealedFolder folder = SealedFolder.read(work, payloadHash, sealedHash);
    Untrustworthy.unlessEqual(
        "the number of files in the manifest",
        Objects.requireNonNull(files),
        (long) folder.manifest.size());
    long total = folder.bytes();
    Untrustworthy.unless(
        offer == null || total == size, "the folder's layout does not add up to the offer's size");
    requireNameable(folder.manifest);
    Parallel.inOrder(
        folder.layout.partCount(),
        PARTS_AT_ONCE,
        part -> part(folder, part, total),
        (part, file) -> {});
    DurableFile.flushFolder(work);
    return keep(work, kept);
  }

  private void manifest(Path work, String name, Hash hash) throws IOException {
    try (FileChannel channel = Trees.openFile(work.resolve(name))) {
      RunningHashes hashes =
          new RunningHashes(new long[1], file -> hash, file -> "the SHA-256 of the " + name);
      if (hashes.fault(channel).isPresent()) {
        complete(
            "/" + name, channel.truncate(0), Manifest.MAX_BYTES, hashes, DownloadProgress.NONE);
      }
      channel.force(true);
    }
  }

  private Path part(SealedFolder folder, int part, long total) throws IOException {
    long bytes = folder.bytes(part);
    long[] counted = {0};
    DownloadProgress ofPart =
        (now, unused) -> {
          advance(now - counted[0], total);
          counted[0] = now;
        };
    try (FileChannel channel = Trees.openFile(folder.part(part))) {
      RunningHashes hashes = folder.hashes(part);
      if (channel.size() != bytes) {
        complete("/parts/" + part, channel, bytes, hashes, ofPart);
      } else if (hashes.fault(channel).isPresent()) {
        complete("/parts/" + part, channel.truncate(0), bytes, hashes, ofPart);
      }
      channel.force(true);
    }
    ofPart.advanced(bytes, bytes);
    return folder.part(part);
  }

  private synchronized void advance(long bytes, long total) {
    if (bytes != 0) {
      done += bytes;
      progress.advanced(done, total);
    }
  }

  /** Damage may come from an earlier run or from the network, so it gets a second try. */
  private void complete(
      String path, FileChannel channel, long limit, RunningHashes hashes, DownloadProgress told)
      throws IOException {
    Function<Call, HttpResponse<?>> resume =
        call ->
            party.authorized(
                call,
                signed ->
                    party
                        .client
                        .transport()
                        .resume(signed, new Continuation(channel, limit, hashes, told)));
    try {
      get(path, resume);
      if (hashes.fault(channel).isEmpty()) {
        return;
      }
    } catch (Refused e) {
      if (!e.is(Code.BAD_RANGE)) {
        throw e;
      }
    }
    channel.truncate(0);
    get(path, resume);
    Optional<String> fault = hashes.fault(channel);
    if (fault.isPresent()) {
      channel.truncate(0);
      throw new Untrustworthy(fault.get());
    }
  }

  /** Once another machine with the same key has signed for the offer, the copy is a delivery's. */
  private <T> T get(String path, Function<Call, T> exchange) {
    try {
      return exchange.apply(Call.get(base + path).slow());
    } catch (Refused e) {
      if (offer == null || !e.is(Code.UNKNOWN_OFFER)) {
        throw e;
      }
      Receipt delivery =
          party
              .offers
              .deliveryOfDataset(offer)
              .filter(found -> Inbox.signed(found).sealedHash().equals(sealedHash))
              .orElseThrow(() -> e);
      base = "/v1/records/" + delivery.id();
      return exchange.apply(Call.get(base + path).slow());
    }
  }

  private void requireSpace(long bytes, long present) throws IOException {
    double needed =
        (double) bytes
            - present
            + Math.min(bytes, 4 * Unsealer.SEGMENT)
            + (files == null ? 0 : (double) files * DISK_BLOCK);
    File disk = inbox.toFile();
    // A disk that does not tell its size says 0.
    if (disk.getTotalSpace() > 0 && needed > disk.getUsableSpace()) {
      throw new IOException(
          "the dataset needs %s MB more in %s, and only %s MB are free; make room, or choose another folder"
              .formatted((long) Math.ceil(needed / 1e6), inbox, disk.getUsableSpace() / 1_000_000));
    }
  }

  private void requireNameable(Manifest manifest) throws IOException {
    for (int file = 0; file < manifest.size(); file++) {
      try {
        Untrustworthy.unless(
            inbox.getFileSystem().getPath(manifest.path(file)).getRoot() == null,
            "the manifest has an absolute path");
      } catch (InvalidPathException e) {
        throw new IOException(
            "this system cannot name a file "
                + Malformed.quote(manifest.path(file))
                + "; use a UTF-8 locale",
            e);
      }
    }
  }
}
