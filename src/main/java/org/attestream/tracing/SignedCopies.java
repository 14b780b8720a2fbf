package org.attestream.tracing;

import com.fasterxml.jackson.databind.util.ByteBufferBackedInputStream;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.security.DigestInputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.crypto.CipherInputStream;
import org.attestream.api.dataset.FolderLayout;
import org.attestream.copies.Copies;
import org.attestream.copies.Copy;
import org.attestream.copies.CopyIndex;
import org.attestream.copies.SealedFile;
import org.attestream.copies.StoredFolder;
import org.attestream.distribution.Recipes;
import org.attestream.evidence.BundleWriter;
import org.attestream.internal.io.MappedManifest;
import org.attestream.merkle.Merkle;
import org.attestream.payload.PayloadStore;
import org.attestream.payload.StagedFile;
import org.attestream.record.Entry;
import org.attestream.record.Hash;
import org.attestream.record.Manifest;
import org.attestream.record.SealKey;

/**
 * The plain copies that consumers signed for. One that has left the cache is made again, and each
 * is held to its signed hash as it is read. Thread-safe.
 */
public final class SignedCopies {
  /** A delivery's one file; or a folder's manifest, and some of its files. */
  record Contents(BundleWriter.Content copy, List<BundleWriter.FolderFile> files) {}

  private final Recipes recipes;
  private final Copies copies;
  private final PayloadStore payloads;

  public SignedCopies(Recipes recipes, Copies copies, PayloadStore payloads) {
    this.recipes = recipes;
    this.copies = copies;
    this.payloads = payloads;
  }

  /** {@code places} are those of the wanted files in a folder's manifest. */
  Contents of(Entry delivery, List<Integer> places) throws IOException {
    Copy copy = recipes.of(delivery);
    StoredFolder folder = copy.recipe().folder();
    SealKey key = copy.recipe().sealKey();
    if (folder == null) {
      return new Contents(
          () -> {
            try (SealedFile file = copies.file(copy)) {
              return unseal(file.open(0, file.size()), key, copy.payloadHash());
            }
          },
          List.of());
    }
    CopyIndex index = copies.index(copy);
    Manifest manifest;
    try (StagedFile file = payloads.stage(out -> index.writeManifest(false, out))) {
      requireSigned(copy.payloadHash(), file.hash());
      manifest = MappedManifest.read(file.path());
    }
    FolderLayout layout = index.layout();
    List<BundleWriter.FolderFile> files = new ArrayList<>();
    for (int place : places) {
      files.add(
          new BundleWriter.FolderFile(
              place,
              folder.master(place),
              () ->
                  unseal(
                      sealed(copy, layout, place),
                      manifest.key(place, key),
                      manifest.hash(place))));
    }
    return new Contents(() -> new ByteBufferBackedInputStream(manifest.bytes()), files);
  }

  private InputStream sealed(Copy copy, FolderLayout layout, int place) throws IOException {
    int part = 0;
    int within = place;
    while (within >= layout.sizes(part).length) {
      within -= layout.sizes(part++).length;
    }
    long[] sizes = layout.sizes(part);
    try (SealedFile file = copies.part(copy, part)) {
      return file.open(Arrays.stream(sizes, 0, within).sum(), sizes[within]);
    }
  }

  private static InputStream unseal(InputStream sealed, SealKey key, Hash signed) {
    InputStream plain =
        new CipherInputStream(new BufferedInputStream(sealed, 1 << 16), key.cipher());
    return new DigestInputStream(plain, Merkle.sha256()) {
      private boolean checked;

      @Override
      public int read() throws IOException {
        return checkAtEnd(super.read());
      }

      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        return checkAtEnd(super.read(buffer, offset, length));
      }

      private int checkAtEnd(int result) throws IOException {
        if (result < 0 && !checked) {
          requireSigned(signed, new Hash(getMessageDigest().digest()));
          checked = true;
        }
        return result;
      }
    };
  }

  private static void requireSigned(Hash signed, Hash found) throws IOException {
    if (!found.equals(signed)) {
      throw new IOException(
          "a stored copy is damaged: expected SHA-256 %s, found %s; restore it from a backup"
              .formatted(signed, found));
    }
  }
}
