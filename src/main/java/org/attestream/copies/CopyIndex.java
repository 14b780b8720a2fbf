package org.attestream.copies;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import org.attestream.api.dataset.FolderLayout;
import org.attestream.internal.io.Parallel;
import org.attestream.merkle.Merkle;
import org.attestream.payload.KeptFile;
import org.attestream.record.Hash;
import org.attestream.record.Manifest;
import org.attestream.record.SealKey;

/**
 * The hashes and sizes of one copy of a folder, which both its manifests are made from. Its stored
 * bytes are, for each file in the manifest's order, the plain hash, the sealed hash and the size.
 * It is stored only once it has given the copy's two folder hashes.
 */
public final class CopyIndex {
  private static final int WIDTH = 2 * Hash.LENGTH + Long.BYTES;

  /** One file of the copy. */
  public record File(Hash payloadHash, Hash sealedHash, long size) {
    void writeTo(OutputStream out) throws IOException {
      out.write(
          ByteBuffer.allocate(WIDTH)
              .put(payloadHash.bytes())
              .put(sealedHash.bytes())
              .putLong(size)
              .array());
    }

    private static File read(DataInputStream in) throws IOException {
      byte[] plain = new byte[Hash.LENGTH];
      byte[] sealed = new byte[Hash.LENGTH];
      in.readFully(plain);
      in.readFully(sealed);
      return new File(new Hash(plain), new Hash(sealed), in.readLong());
    }
  }

  private final StoredFolder folder;
  private final SealKey key;
  private final KeptFile stored;

  CopyIndex(StoredFolder folder, SealKey key, KeptFile stored) {
    this.folder = folder;
    this.key = key;
    this.stored = stored;
  }

  /** It follows from the log alone, so a restored log finds it. */
  public static Hash name(SealKey key) {
    return Hash.sha256(("attestream-copy-index " + Recipe.id(key)).getBytes(UTF_8));
  }

  /** A part's name follows from its files' hashes, so other bytes are never found under it. */
  static Hash partName(SealKey key, List<File> files) {
    MessageDigest digest = Merkle.sha256();
    digest.update(("attestream-copy-part " + Recipe.id(key)).getBytes(UTF_8));
    files.forEach(file -> digest.update(file.sealedHash.bytes()));
    return new Hash(digest.digest());
  }

  /** Where each part is stored, if it is. */
  public List<Hash> partNames() throws IOException {
    List<Hash> names = new ArrayList<>();
    eachPart((part, files) -> names.add(partName(key, files)));
    return names;
  }

  List<File> part(int part) throws IOException {
    try (DataInputStream in = open(folder.plan().firstFile(part), folder.plan().fileCount(part))) {
      return read(in, part);
    }
  }

  private DataInputStream open(int first, int count) throws IOException {
    return new DataInputStream(
        new BufferedInputStream(stored.open((long) WIDTH * first, (long) WIDTH * count), 1 << 16));
  }

  private List<File> read(DataInputStream in, int part) throws IOException {
    List<File> files = new ArrayList<>();
    for (int i = folder.plan().fileCount(part); i > 0; i--) {
      files.add(File.read(in));
    }
    return files;
  }

  private void eachPart(Parallel.Sink<List<File>> sink) throws IOException {
    try (DataInputStream in = open(0, folder.manifest().size())) {
      for (int part = 0; part < folder.plan().partCount(); part++) {
        sink.accept(part, read(in, part));
      }
    }
  }

  /** Writes the manifest of the plain files, or of the sealed ones. */
  public void writeManifest(boolean sealed, OutputStream out) throws IOException {
    out.write(Manifest.header());
    eachPart(
        (part, files) -> {
          int at = folder.plan().firstFile(part);
          for (File file : files) {
            out.write(
                Manifest.line(
                    sealed ? file.sealedHash : file.payloadHash, folder.manifest().path(at++)));
          }
        });
  }

  public FolderLayout layout() throws IOException {
    long[][] parts = new long[folder.plan().partCount()][];
    eachPart((part, files) -> parts[part] = files.stream().mapToLong(File::size).toArray());
    return new FolderLayout(parts);
  }
}
