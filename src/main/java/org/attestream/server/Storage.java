package org.attestream.server;

import java.io.IOException;
import java.util.Optional;
import javax.sql.DataSource;
import org.attestream.ledger.Database;
import org.attestream.ledger.Identity;
import org.attestream.ledger.Ledger;
import org.attestream.local.LocalPostgres;
import org.attestream.record.LogSigner;
import org.attestream.record.SigningKey;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** A data folder and its database, open and migrated. */
record Storage(DataFolder folder, Jdbi jdbi, DataSource dataSource) {
  static Storage open(ServerSettings settings, Closer closer) throws IOException {
    DataFolder folder = closer.register(new DataFolder(settings.data, settings.secrets));
    DatabaseUrls urls = settings.database;
    if (urls == null) {
      LocalPostgres postgres =
          closer.register(
              LocalPostgres.start(
                  folder.resolve("postgres"),
                  folder.password("database-owner"),
                  folder.password("database-server")));
      urls = new DatabaseUrls(postgres.ownerUrl(), postgres.serverUrl());
    }
    Database database =
        closer.register(Database.open(urls.owner(), urls.server(), settings.unsafeDatabase));
    Jdbi jdbi = database.jdbi();
    if (Ledger.genesis(jdbi).isPresent() || folder.hasPublished()) {
      folder.keysAreInUse();
    }
    return new Storage(folder, jdbi, database.dataSource());
  }

  /** The keys of the database's log, or of a new one if these keys have never started any. */
  Identity identity(@Nullable String wantedOrigin, boolean published) throws IOException {
    Optional<String> known = Ledger.genesis(jdbi).map(genesis -> genesis.logKey().origin());
    if (known.isEmpty() && published) {
      throw new IOException(
          "these keys have started a log, but the database is empty, and a second log would"
              + " contradict the first; use the log's database, or fill this one with 'attestream"
              + " restore --export DIR'");
    }
    if (known.isPresent() && wantedOrigin != null && !known.get().equals(wantedOrigin)) {
      throw new IOException(
          "the log's origin is " + known.get() + " and cannot change; leave --origin out");
    }
    return keys(known.orElse(wantedOrigin));
  }

  Identity keys(@Nullable String origin) throws IOException {
    SigningKey provider = new SigningKey(folder.secret("provider.key"));
    return new Identity(
        provider,
        new LogSigner(
            origin != null ? origin : "attestream/" + provider.address(),
            folder.secret("log.key")));
  }
}
