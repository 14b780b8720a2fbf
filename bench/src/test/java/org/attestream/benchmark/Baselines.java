package org.attestream.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.attestream.TestDatabase;
import org.attestream.record.Derivative;
import org.attestream.record.Entry;
import org.attestream.record.Hash;
import org.attestream.record.Nonce;
import org.attestream.record.RecordId;
import org.attestream.record.Report;
import org.attestream.rules.MemoryLog;
import org.jdbi.v3.core.Jdbi;

/** What a user would write instead, run by pgbench on the same PostgreSQL. */
final class Baselines {
  private static final Pattern RATE = Pattern.compile("tps = ([0-9.]+)");

  private final TestDatabase database = TestDatabase.create();
  private final Path plain;
  private final Path chain;
  private final int seconds;
  private final Map<Path, Double> lastRates = new HashMap<>();

  Baselines(Path folder, int seconds) throws IOException {
    this.seconds = seconds;
    Jdbi.create(database.ownerUrl())
        .useHandle(
            sql -> {
              for (String setting : List.of("fsync", "synchronous_commit")) {
                if (!sql.select("SHOW " + setting).mapTo(String.class).one().equals("on")) {
                  throw new IllegalStateException(setting + " is off");
                }
              }
              sql.execute("CREATE TABLE plain (id bigserial PRIMARY KEY, body text NOT NULL)");
              sql.execute(
                  "CREATE TABLE chain (id bigint PRIMARY KEY, prev bytea NOT NULL, hash bytea NOT"
                      + " NULL, body text NOT NULL)");
              sql.execute("INSERT INTO chain VALUES (0, '', sha256(''), '')");
            });
    String body = "'" + "x".repeat(reportSize()) + "'";
    plain =
        Files.writeString(
            folder.resolve("plain.sql"), "INSERT INTO plain (body) VALUES (" + body + ");\n");
    chain =
        Files.writeString(
            folder.resolve("chain.sql"),
            """
            BEGIN;
            SELECT pg_advisory_xact_lock(1);
            SELECT id AS head, encode(hash, 'hex') AS prev FROM chain ORDER BY id DESC LIMIT 1 \\gset
            INSERT INTO chain VALUES (CAST(:head AS bigint) + 1, decode(:prev, 'hex'), sha256(decode(:prev, 'hex') || BODY), BODY);
            COMMIT;
            """
                .replace("BODY", body));
  }

  private static int reportSize() {
    Derivative report =
        MemoryLog.signed(
            new Report(
                MemoryLog.ALICE.address(),
                Hash.ZERO,
                List.of(new RecordId(100)),
                null,
                Nonce.random()));
    return Entry.sign(
            new RecordId(100_000),
            System.currentTimeMillis(),
            Hash.ZERO,
            report,
            MemoryLog.DOMAIN,
            MemoryLog.PROVIDER)
        .bytes()
        .length;
  }

  double plainInserts() throws IOException, InterruptedException {
    return rate(plain);
  }

  double naiveChain() throws IOException, InterruptedException {
    return rate(chain);
  }

  /** A count, not a time, ends each run: pgbench's clock would include its 64 sign-ins. */
  private double rate(Path script) throws IOException, InterruptedException {
    double expected = lastRates.containsKey(script) ? lastRates.get(script) : run(script, 5);
    lastRates.put(script, run(script, Math.max(5, (int) (expected * seconds / Session.CLIENTS))));
    return lastRates.get(script);
  }

  /** With prepared statements, and without the time to connect: the baseline at its best. */
  private double run(Path script, int each) throws IOException, InterruptedException {
    String url = database.ownerUrl().substring("jdbc:".length());
    String output =
        Programs.run(
            Programs.of(
                "pgbench",
                "--no-vacuum",
                "--protocol=prepared",
                "--client=" + Session.CLIENTS,
                "--jobs=" + Math.min(Session.CLIENTS, Runtime.getRuntime().availableProcessors()),
                "--transactions=" + each,
                "--file=" + script,
                url));
    Matcher rate = RATE.matcher(output);
    if (!rate.find()) {
      throw new IOException("pgbench gave no rate: " + output);
    }
    return Double.parseDouble(rate.group(1));
  }
}
