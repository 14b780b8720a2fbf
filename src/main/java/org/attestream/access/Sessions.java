package org.attestream.access;

import java.time.Clock;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.attestream.api.Session;
import org.attestream.ledger.internal.StoredState;
import org.attestream.record.Address;
import org.attestream.rules.Rules;
import org.jdbi.v3.core.Jdbi;

/** Starts parties' sessions, and keeps their number bounded. Thread-safe. */
public final class Sessions {
  private static final Duration LIFETIME = Duration.ofHours(12);
  private static final Duration PURGE_EVERY = Duration.ofMinutes(1);

  /** A row shows that its challenge was used, so it must outlast that on every server's clock. */
  private static final Duration KEEP_AT_LEAST = Duration.ofHours(1);

  /** Sets these advisory locks apart from any others. */
  private static final int LOCK_CLASS = 4361;

  private final Jdbi jdbi;
  private final int perParty;
  private final Clock clock;
  private final AtomicLong purged = new AtomicLong();

  public Sessions(Jdbi jdbi, int perParty, Clock clock) {
    this.jdbi = jdbi;
    this.perParty = perParty;
    this.clock = clock;
  }

  /** Empty if the challenge has started one already. */
  Optional<Session> start(Address party, String challenge) {
    long now = clock.millis();
    purgeIfDue(now);
    Session session = new Session(Tokens.generate(), party, now + LIFETIME.toMillis());
    return jdbi.inTransaction(
        sql -> {
          Rules.requireNotRetired(new StoredState(sql), party);
          sql.execute(
              "SELECT pg_advisory_xact_lock(?, ?)", LOCK_CLASS, Arrays.hashCode(party.bytes()));
          int inserted =
              sql.execute(
                  "INSERT INTO tokens (hash, role, address, challenge, created, expires) VALUES (?,"
                      + " ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING",
                  Tokens.hash(session.token()),
                  Role.PARTY.toString(),
                  party,
                  challenge,
                  now,
                  session.expires());
          if (inserted == 0) {
            return Optional.empty();
          }
          sql.execute(
              "UPDATE tokens SET expires = 0 WHERE id IN (SELECT id FROM tokens WHERE address = ?"
                  + " AND expires > ? ORDER BY id DESC OFFSET ?)",
              party,
              now,
              perParty);
          return Optional.of(session);
        });
  }

  /** Only sign-ins add sessions, so they can do the clearing too. */
  private void purgeIfDue(long now) {
    long last = purged.get();
    if (Math.abs(now - last) >= PURGE_EVERY.toMillis() && purged.compareAndSet(last, now)) {
      jdbi.useHandle(
          sql ->
              sql.execute(
                  "DELETE FROM tokens WHERE id IN (SELECT id FROM tokens WHERE address IS NOT NULL"
                      + " AND expires <= ? AND created < ? FOR UPDATE SKIP LOCKED)",
                  now,
                  now - KEEP_AT_LEAST.toMillis()));
    }
  }
}
