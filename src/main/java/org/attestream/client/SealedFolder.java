package org.attestream.client;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.READ;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.attestream.api.ApiJson;
import org.attestream.api.dataset.FolderLayout;
import org.attestream.internal.io.MappedManifest;
import org.attestream.internal.io.Parallel;
import org.attestream.record.Hash;
import org.attestream.record.Malformed;
import org.attestream.record.Manifest;

/**
 * A folder dataset's work folder. It holds both manifests, the layout, and each part that is not
 * opened yet. A part stays one file, so that small files cost no flush each before the consent.
 * Thread-safe.
 */
final class SealedFolder {
  static final String MANIFEST = "manifest";
  static final String SEALED_MANIFEST = "sealed-manifest";
  static final String LAYOUT = "layout";

  /** Only a larger manifest is mapped, since Windows cannot move a mapped file. */
  private static final int MAX_MANIFEST_IN_HEAP = 24 << 20;

  final Path root;
  final Manifest manifest;
  final Manifest sealedManifest;
  final FolderLayout layout;
  private final int[] firstFiles;

  private SealedFolder(Path root, Manifest manifest, Manifest sealedManifest, FolderLayout layout) {
    this.root = root;
    this.manifest = manifest;
    this.sealedManifest = sealedManifest;
    this.layout = layout;
    this.firstFiles = new int[layout.partCount() + 1];
    for (int part = 0; part < layout.partCount(); part++) {
      firstFiles[part + 1] = firstFiles[part] + layout.sizes(part).length;
    }
  }

  /**
   * Checks all but the parts.
   *
   * @throws Untrustworthy if it is not the folder of these hashes, or could not be saved safely
   */
  static SealedFolder read(Path root, Hash payloadHash, Hash sealedHash) throws IOException {
    SealedFolder folder;
    try {
      Manifest manifest = manifest(root, MANIFEST, payloadHash);
      Manifest sealed = manifest(root, SEALED_MANIFEST, sealedHash);
      Untrustworthy.unless(
          manifest.hasPathsOf(sealed), "the folder's two manifests name different paths");
      manifest.requireSafePaths();
      FolderLayout layout =
          ApiJson.MAPPER.readValue(Files.readAllBytes(root.resolve(LAYOUT)), FolderLayout.class);
      if (layout == null) {
        throw new Malformed("it has no layout");
      }
      folder = new SealedFolder(root, manifest, sealed, layout);
    } catch (Malformed | JsonProcessingException e) {
      throw new Untrustworthy("the folder cannot be accepted: " + e.getMessage());
    }
    Untrustworthy.unless(
        folder.layout.addsUpTo(folder.manifest.size(), folder.bytes()),
        "the folder's layout does not add up to its manifest");
    return folder;
  }

  /** The same for a folder that was checked before. */
  static SealedFolder reread(Path root, Hash payloadHash, Hash sealedHash) throws IOException {
    if (!Stream.of(MANIFEST, SEALED_MANIFEST, LAYOUT).map(root::resolve).allMatch(Trees::isFile)) {
      throw new DamagedDownload();
    }
    try {
      return read(root, payloadHash, sealedHash);
    } catch (Untrustworthy e) {
      throw new DamagedDownload();
    }
  }

  private static Manifest manifest(Path root, String name, Hash hash) throws IOException {
    Path file = root.resolve(name);
    Manifest manifest =
        Files.size(file) > MAX_MANIFEST_IN_HEAP
            ? MappedManifest.read(file)
            : Manifest.parse(ByteBuffer.wrap(Files.readAllBytes(file)));
    Untrustworthy.unlessEqual("the SHA-256 of the " + name, hash, manifest.folderHash());
    return manifest;
  }

  Path part(int part) {
    return root.resolve("part-" + part);
  }

  int firstFile(int part) {
    return firstFiles[part];
  }

  long bytes(int part) {
    return LongStream.of(layout.sizes(part)).sum();
  }

  long bytes() {
    return IntStream.range(0, layout.partCount()).mapToLong(this::bytes).sum();
  }

  RunningHashes hashes(int part) {
    int first = firstFile(part);
    return new RunningHashes(
        layout.sizes(part),
        file -> sealedManifest.hash(first + file),
        file -> "the SHA-256 of the sealed file " + Malformed.quote(manifest.path(first + file)));
  }

  boolean isWhole(int part) throws IOException {
    if (!Trees.isFile(part(part))) {
      return false;
    }
    try (FileChannel channel = FileChannel.open(part(part), READ, NOFOLLOW_LINKS)) {
      return hashes(part).fault(channel).isEmpty();
    }
  }

  boolean isWhole() throws IOException {
    boolean[] whole = {true};
    Parallel.inOrder(
        layout.partCount(), Parallel.CORES, this::isWhole, (part, sound) -> whole[0] &= sound);
    return whole[0];
  }
}
