package org.attestream.copies;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import org.attestream.fingerprint.Master;
import org.attestream.internal.io.MappedManifest;
import org.attestream.payload.PayloadStore;
import org.attestream.payload.StagedFile;
import org.attestream.record.Entry;
import org.attestream.record.Hash;
import org.attestream.record.Manifest;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;

/**
 * A folder dataset in the payload store. Its manifest is kept under the folder hash, each file
 * under its own hash, and its plan under {@link #planName}. Thread-safe.
 */
public record StoredFolder(long id, Manifest manifest, FolderPlan plan, PayloadStore payloads) {
  /** It follows from the log alone, so a restored log finds it. {@code mark} holds the settings. */
  public static Hash planName(Preparation dataset, RecordId mark) {
    return Hash.sha256(
        ("attestream-folder-plan " + dataset.payloadHash() + " " + dataset.nonce() + " " + mark)
            .getBytes(UTF_8));
  }

  /** A plan that is there already stays: a retried publication must not change the first. */
  public static void keepPlan(PayloadStore payloads, Hash name, FolderPlan plan)
      throws IOException {
    if (payloads.find(name).isEmpty()) {
      try (StagedFile file = payloads.stage(plan::writeTo)) {
        payloads.keep(file.named(name));
      }
    }
  }

  public static StoredFolder open(PayloadStore payloads, Entry preparation, RecordId mark)
      throws IOException {
    Preparation dataset = (Preparation) preparation.body();
    Manifest manifest = MappedManifest.read(payloads.path(dataset.payloadHash()));
    if (!manifest.folderHash().equals(dataset.payloadHash())) {
      throw new IOException(
          "the manifest of dataset " + preparation.id() + " is damaged; restore it from a backup");
    }
    try (InputStream in = payloads.file(planName(dataset, mark)).open()) {
      return new StoredFolder(
          preparation.id().value(),
          manifest,
          FolderPlan.read(in.readAllBytes(), manifest.size()),
          payloads);
    }
  }

  /** One file, named by its path. */
  public Master master(int file) {
    return master(id, manifest, file, payloads);
  }

  /** The same, of a folder that may not be published yet. */
  public static Master master(long id, Manifest manifest, int file, PayloadStore payloads) {
    Hash hash = manifest.hash(file);
    return new Master(id, manifest.path(file), hash, () -> payloads.path(hash));
  }
}
