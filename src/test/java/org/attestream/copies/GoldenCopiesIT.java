package org.attestream.copies;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.attestream.TestDatabase;
import org.attestream.copies.internal.Permits;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Mark;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Master;
import org.attestream.http.TestFolder;
import org.attestream.ledger.Database;
import org.attestream.payload.FolderBackend;
import org.attestream.payload.PayloadStore;
import org.attestream.payload.StagedFile;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.Manifest;
import org.attestream.record.Nonce;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.attestream.record.SealKey;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The cache drops these copies, so a release that made other bytes or other names would lose them.
 * If this fails, change the code.
 */
class GoldenCopiesIT {
  private static final Path GOLDEN = Path.of("src/test/resources/golden");
  private static final byte[] SEED = Hash.sha256("golden copies".getBytes(UTF_8)).bytes();
  private static final MarkKey MARK = MarkKey.derive(SEED, "stream golden");
  private static final SealKey SEAL = new SealKey(SEED);

  private final List<String> lines = new ArrayList<>();
  private PayloadStore payloads;
  private Copies copies;

  private static Fingerprint fingerprint(String folder) throws IOException {
    return Mark.parse(Json.parse(Files.readAllBytes(GOLDEN.resolve(folder + "/mark.json"))))
        .fingerprint();
  }

  @Test
  void everyCopyThatTheCacheDropsComesOutAsItAlwaysHas(@TempDir Path store) throws IOException {
    TestDatabase empty = TestDatabase.migrated();
    try (Database database = Database.open(empty.ownerUrl(), empty.serverUrl(), true)) {
      payloads = new PayloadStore(new FolderBackend(store), store.resolve("staging"));
      copies =
          new Copies(
              database.jdbi(),
              payloads,
              new CopyCache(database.jdbi(), payloads, 0),
              new Permits(Permits.MARKING, 2, 2, Duration.ofMinutes(1)),
              CopySettings.DEFAULT);
      file(
          "opaque",
          Mark.parse(Json.object().put("type", "opaque")).fingerprint(),
          "table-v1/master.csv");
      for (String format : List.of("csv", "json", "jsonl", "geojson", "parquet")) {
        file(format, fingerprint("table-v1"), "table-v1/master." + format);
      }
      file("document", fingerprint("document-v1"), "document-v1/master.md");
      folder();
    }

    assertThat(String.join("\n", lines) + "\n")
        .isEqualTo(Files.readString(GOLDEN.resolve("sealed-copies.txt")));
  }

  private void file(String kind, Fingerprint fingerprint, String path) throws IOException {
    Master master = Master.of(7, GOLDEN.resolve(path));
    Recipe recipe = new Recipe(master, null, fingerprint, MARK, SEAL);
    Made made = copies.make(recipe, bytes -> {});
    lines.add(kind + " plain " + made.payloadHash());
    lines.add(kind + " sealed " + made.sealedHash());

    assertThat(payloads.find(made.sealedHash())).as(kind).isEmpty();
    assertThat(hash(copies.file(new Copy(recipe, made.payloadHash(), made.sealedHash()))))
        .isEqualTo(made.sealedHash());
  }

  private void folder() throws IOException {
    TestFolder files =
        new TestFolder()
            .with("README", "Not marked.\n".getBytes(UTF_8))
            .with("a.csv", Files.readAllBytes(GOLDEN.resolve("table-v1/master.csv")))
            .with("empty", new byte[0])
            .with("large.bin", new byte[16 << 20])
            .with(
                "train/\u00e4.jsonl", Files.readAllBytes(GOLDEN.resolve("table-v1/master.jsonl")));
    for (byte[] content : files.files().values()) {
      try (StagedFile file = payloads.stage(out -> out.write(content))) {
        payloads.keepMaster(file);
      }
    }
    long[] sizes = files.files().values().stream().mapToLong(file -> file.length).toArray();
    FolderPlan plan =
        FolderPlan.of(
            sizes, BitSet.valueOf(new long[] {0b10010}), BitSet.valueOf(new long[] {0b11111}));
    Preparation dataset =
        new Preparation(new FeedName("golden"), "shards", 1, files.hash(), new Nonce(SEED), 5L);
    Hash planName = StoredFolder.planName(dataset, new RecordId(2));
    StoredFolder.keepPlan(payloads, planName, plan);
    byte[] planBytes = Files.readAllBytes(payloads.path(planName));
    Manifest manifest = Manifest.parse(ByteBuffer.wrap(files.manifest()));
    Recipe recipe =
        new Recipe(
            new Master(7, "shards", files.hash(), () -> payloads.path(files.hash())),
            new StoredFolder(7, manifest, FolderPlan.read(planBytes, sizes.length), payloads),
            fingerprint("table-v1"),
            MARK,
            SEAL);
    Made made = copies.make(recipe, bytes -> {});
    Copy copy = new Copy(recipe, made.payloadHash(), made.sealedHash());

    lines.add("folder master " + files.hash());
    lines.add("folder plan " + planName + " " + Hash.sha256(planBytes));
    lines.add("folder plain " + made.payloadHash());
    lines.add("folder sealed " + made.sealedHash());
    for (int file = 0; file < sizes.length; file++) {
      lines.add("folder key " + file + " " + new Hash(manifest.key(file, SEAL).bytes()));
    }
    Hash index = CopyIndex.name(SEAL);
    lines.add(
        "folder index " + index + " " + Hash.sha256(Files.readAllBytes(payloads.path(index))));
    List<Hash> parts = copies.index(copy).partNames();
    for (int part = 0; part < parts.size(); part++) {
      lines.add("folder part " + parts.get(part) + " " + hash(copies.part(copy, part)));
    }
  }

  private static Hash hash(SealedFile file) throws IOException {
    try (file;
        InputStream in = file.open(0, file.size())) {
      return Hash.sha256(in);
    }
  }
}
