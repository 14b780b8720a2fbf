package org.attestream.benchmark;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.attestream.TestDatabase;
import org.attestream.copies.Copies;
import org.attestream.copies.CopyCache;
import org.attestream.copies.CopySettings;
import org.attestream.copies.FolderPlan;
import org.attestream.copies.Recipe;
import org.attestream.copies.StoredFolder;
import org.attestream.copies.internal.Permits;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.FolderFingerprint;
import org.attestream.fingerprint.Master;
import org.attestream.internal.io.LocalFolder;
import org.attestream.internal.io.Parallel;
import org.attestream.ledger.Database;
import org.attestream.payload.FolderBackend;
import org.attestream.payload.PayloadStore;
import org.attestream.payload.StagedFile;
import org.attestream.record.Manifest;
import org.attestream.record.SealKey;

/** Making a folder's sealed copy with the server's code, beside its marking alone. */
final class Preparing {
  private static final int SHARDS = 8;
  private static final int WARM_UPS = 2;

  private Preparing() {}

  static void measure(Session session) throws Exception {
    Path shards = Masters.shards(session.newFolder(), SHARDS, session.size(150_000, 400_000));
    LocalFolder local = LocalFolder.list(shards);
    Fingerprint fingerprint = Masters.POSITIONS.fingerprint();
    TestDatabase test = TestDatabase.migrated().copy();
    try (Database database = Database.open(test.ownerUrl(), test.serverUrl());
        PayloadStore payloads =
            new PayloadStore(new FolderBackend(session.newFolder()), session.newFolder())) {
      Copies copies = copies(database, payloads, CopySettings.DEFAULT.cacheBytes());
      // With no room in the cache, the sealed parts are hashed and not stored.
      Copies unstored = copies(database, payloads, 0);
      StoredFolder folder = store(local, fingerprint, payloads);
      Master dataset = new Master(0, "shards", folder.manifest().folderHash(), () -> shards);
      double megabytes = local.bytes() / 1e6;
      Samples ours = new Samples();
      Samples sealed = new Samples();
      Samples baseline = new Samples();
      for (int i = -WARM_UPS; i < session.repeats(); i++) {
        Recipe recipe = new Recipe(dataset, folder, fingerprint, Masters.key(i), SealKey.random());
        double preparing = Samples.seconds(() -> copies.make(recipe, bytes -> {}));
        double marking = Samples.seconds(() -> markAlone(recipe));
        double sealing = Samples.seconds(() -> unstored.make(recipe, bytes -> {}));
        if (i >= 0) {
          sealed.add(megabytes / sealing);
          ours.add(megabytes / preparing);
          baseline.add(megabytes / marking);
        }
      }
      session.figures.put("prepare", "MB a second, marked, sealed, hashed and stored", ours);
      session.figures.put("prepare_limit", "MB a second, marked alone", baseline);
      session.figures.put(
          "prepare_unstored_vs_limit",
          "the ratio without writing to the disk",
          sealed.over(baseline));
      session.figures.atLeast("prepare_vs_limit", 0.7, ours.over(baseline));
    }
  }

  private static Copies copies(Database database, PayloadStore payloads, long cacheBytes) {
    return new Copies(
        database.jdbi(),
        payloads,
        new CopyCache(database.jdbi(), payloads, cacheBytes),
        new Permits(Permits.MARKING, Parallel.CORES, Parallel.CORES, Duration.ofMinutes(1)),
        CopySettings.DEFAULT);
  }

  private static void markAlone(Recipe recipe) throws IOException {
    Parallel.inOrder(
        SHARDS,
        Parallel.CORES,
        file -> {
          recipe.writeCopy(file, OutputStream.nullOutputStream());
          return file;
        },
        (file, done) -> {});
  }

  private static StoredFolder store(
      LocalFolder local, Fingerprint fingerprint, PayloadStore payloads) throws IOException {
    for (int file = 0; file < SHARDS; file++) {
      Path shard = local.resolve(file);
      try (StagedFile staged = payloads.stage(out -> Files.copy(shard, out))) {
        payloads.keepMaster(staged);
      }
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    local.writeManifest(bytes, (done, total) -> {});
    Manifest manifest = Manifest.parse(ByteBuffer.wrap(bytes.toByteArray()));
    FolderFingerprint.Selection selection =
        new FolderFingerprint(fingerprint)
            .assess(SHARDS, file -> StoredFolder.master(0, manifest, file, payloads));
    long[] sizes = local.files().stream().mapToLong(LocalFolder.File::size).toArray();
    return new StoredFolder(
        0, manifest, FolderPlan.of(sizes, selection.marked(), selection.exact()), payloads);
  }
}
