package org.attestream.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Clock;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.attestream.api.Session;
import org.attestream.ledger.Columns;
import org.attestream.record.Address;
import org.attestream.record.Hash;
import org.attestream.record.Nonce;
import org.jdbi.v3.core.Jdbi;

/** Bearer tokens. The database holds their hashes alone. Thread-safe. */
public final class Tokens {
  /** How long a server believes a token without asking the database again. */
  private static final Duration REMEMBER = Duration.ofSeconds(2);

  private static final int MAX_REMEMBERED = 20_000;

  private record Known(Caller caller, long from, long until) {}

  private final Jdbi jdbi;
  private final Clock clock;
  private final Map<Hash, Known> remembered = new ConcurrentHashMap<>();

  public Tokens(Jdbi jdbi, Clock clock) {
    this.jdbi = jdbi;
    this.clock = clock;
  }

  public static String generate() {
    return "ats_" + Nonce.random().toString().substring(2);
  }

  private static Hash hash(String token) {
    return Hash.sha256(token.getBytes(UTF_8));
  }

  /** Makes a token from the data folder valid, if it is new to the database. */
  public void register(String token, Role role) {
    jdbi.useHandle(
        sql ->
            sql.execute(
                "INSERT INTO tokens (hash, role, created) VALUES (?, ?, ?) ON CONFLICT DO NOTHING",
                hash(token),
                role.toString(),
                clock.millis()));
  }

  /** Starts a party's session; empty if the challenge has started one already. */
  Optional<Session> startSession(Address party, String challenge, Duration lifetime) {
    Session session = new Session(generate(), party, clock.millis() + lifetime.toMillis());
    int inserted =
        jdbi.withHandle(
            sql ->
                sql.execute(
                    "INSERT INTO tokens (hash, role, address, challenge, created, expires) VALUES"
                        + " (?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING",
                    hash(session.token()),
                    Role.PARTY.toString(),
                    party,
                    challenge,
                    clock.millis(),
                    session.expires()));
    return inserted == 1 ? Optional.of(session) : Optional.empty();
  }

  /** The caller, if the token was found valid a moment ago. Does not block. */
  public Optional<Caller> recall(String token) {
    Known known = remembered.get(hash(token));
    long now = clock.millis();
    return known != null && known.from <= now && now < known.until
        ? Optional.of(known.caller)
        : Optional.empty();
  }

  /** The caller, by the database. */
  public Optional<Caller> lookUp(String token) {
    long now = clock.millis();
    Optional<Known> known =
        jdbi.withHandle(
            sql ->
                sql.select(
                        "SELECT role, address, least(expires, ?) AS until FROM tokens WHERE hash ="
                            + " ? AND (expires IS NULL OR expires > ?)",
                        now + REMEMBER.toMillis(),
                        hash(token),
                        now)
                    .map(
                        (row, context) -> {
                          Role role = Role.valueOf(row.getString("role").toUpperCase(Locale.ROOT));
                          return new Known(
                              new Caller(
                                  role,
                                  role == Role.PARTY ? Columns.address(row, "address") : null),
                              now,
                              row.getLong("until"));
                        })
                    .findOne());
    if (remembered.size() >= MAX_REMEMBERED) {
      remembered.clear();
    }
    known.ifPresent(found -> remembered.put(hash(token), found));
    return known.map(Known::caller);
  }
}
