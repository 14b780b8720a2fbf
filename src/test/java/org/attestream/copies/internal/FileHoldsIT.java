package org.attestream.copies.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.attestream.Eventually;
import org.attestream.TestDatabase;
import org.attestream.ledger.Database;
import org.attestream.payload.FolderBackend;
import org.attestream.payload.PayloadStore;
import org.attestream.payload.StagedFile;
import org.attestream.record.Hash;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileHoldsIT {
  private Database database;
  private PayloadStore payloads;
  private FileHolds holds;
  private Hash name;

  @BeforeEach
  void storeAFile(@TempDir Path store) throws IOException {
    TestDatabase empty = TestDatabase.migrated();
    database = Database.open(empty.ownerUrl(), empty.serverUrl(), true);
    payloads = new PayloadStore(new FolderBackend(store), store.resolve("staging"));
    holds = new FileHolds(database.jdbi(), payloads);
    try (StagedFile file = payloads.stage(out -> out.write(1))) {
      name = file.hash();
      payloads.keep(file);
    }
  }

  @AfterEach
  void close() {
    database.close();
  }

  @Test
  void aClaimStopsTheSweepAndTheCacheAlike() throws IOException {
    assertThat(holds.sweep(List.of(name))).isZero();
    database.jdbi().useHandle(sql -> sql.execute("UPDATE file_holds SET copy_until = now()"));

    holds.claim(List.of(name, name));

    assertThat(holds.sweep(List.of(name))).isZero();
    holds.deleteCopies(List.of(name));
    assertThat(payloads.find(name)).isPresent();
  }

  @Test
  void aClaimWaitsForADeletionUnderWay() throws IOException {
    Jdbi jdbi = database.jdbi();
    holds.sweep(List.of(name));
    CompletableFuture<Void> claim =
        jdbi.inTransaction(
            sql -> {
              holds.deleteCopies(List.of(name));
              CompletableFuture<Void> late =
                  CompletableFuture.runAsync(() -> holds.claim(List.of(name)));
              Eventually.holds(
                  () ->
                      sql.select(
                              "SELECT EXISTS (SELECT FROM pg_locks WHERE pg_backend_pid() = ANY"
                                  + " (pg_blocking_pids(pid)))")
                          .mapTo(Boolean.class)
                          .one());
              return late;
            });

    claim.join();
    assertThat(payloads.find(name)).isEmpty();
  }
}
