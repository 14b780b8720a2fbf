package org.attestream.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Clock;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.attestream.api.IssuedToken;
import org.attestream.api.Page;
import org.attestream.api.TokenSummary;
import org.attestream.ledger.Paging;
import org.attestream.record.Address;
import org.attestream.record.Hash;
import org.attestream.record.Malformed;
import org.attestream.record.Nonce;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.result.RowView;

/**
 * Bearer tokens. The database holds their hashes alone. The row of a provider's or an auditor's
 * token is never deleted, so a dead token cannot be registered again. Thread-safe.
 */
public final class Tokens {
  public static final Duration DEFAULT_LIFETIME = Duration.ofDays(90);
  public static final Duration MAX_LIFETIME = Duration.ofDays(3650);

  /** How long a server accepts a cached token without asking the database again. */
  private static final Duration CACHE_FOR = Duration.ofSeconds(2);

  private static final int MAX_CACHED = 20_000;
  private static final int MAX_LABEL = 100;

  private record Known(Caller caller, long from, long until) {}

  private final Jdbi jdbi;
  private final Clock clock;
  private final Cache<Hash, Known> cache =
      Caffeine.newBuilder().maximumSize(MAX_CACHED).executor(Runnable::run).build();

  public Tokens(Jdbi jdbi, Clock clock) {
    this.jdbi = jdbi;
    this.clock = clock;
  }

  public static String generate() {
    return "ats_" + HexFormat.of().formatHex(Nonce.random().bytes());
  }

  static Hash hash(String token) {
    return Hash.sha256(token.getBytes(UTF_8));
  }

  /**
   * Makes a token from the data folder valid if it is new to the database, and says whether it is
   * valid for that role.
   */
  public boolean register(String token, Role role, Duration lifetime) {
    return insert(token, role, "data folder", lifetime).isPresent()
        || lookUp(token).filter(caller -> caller.role() == role).isPresent();
  }

  public IssuedToken issue(Role role, String label, Duration lifetime) {
    if (lifetime.toSeconds() < 1 || lifetime.compareTo(MAX_LIFETIME) > 0) {
      throw new Malformed(
          "a token's lifetime must be from a second to " + MAX_LIFETIME.toDays() + " days");
    }
    if (label.length() > MAX_LABEL || !label.matches("[^\\p{Cc}\\p{Cs}]*")) {
      throw new Malformed("a label is one line of at most " + MAX_LABEL + " characters");
    }
    String token = generate();
    return new IssuedToken(token, insert(token, role, label, lifetime).orElseThrow());
  }

  private Optional<TokenSummary> insert(String token, Role role, String label, Duration lifetime) {
    long now = clock.millis();
    return summaries(
            "INSERT INTO tokens (hash, role, label, created, expires) VALUES (?, ?, ?, ?, ?) ON"
                + " CONFLICT DO NOTHING RETURNING *",
            hash(token),
            role.toString(),
            label,
            now,
            now + lifetime.toMillis())
        .stream()
        .findFirst();
  }

  /** The provider's and auditors' tokens, oldest first. */
  public Page<TokenSummary> list(Paging paging) {
    return Page.of(
        summaries(
            "SELECT * FROM tokens WHERE address IS NULL AND id > ? ORDER BY id LIMIT ?",
            paging.afterId(0),
            paging.rows()),
        paging.limit(),
        TokenSummary::id);
  }

  /** Takes effect here at once, and on other servers when they next ask the database. */
  public TokenSummary revoke(long id) {
    List<TokenSummary> revoked =
        summaries(
            "UPDATE tokens SET revoked = true WHERE id = ? AND address IS NULL RETURNING *", id);
    if (revoked.isEmpty()) {
      throw new Refusal(
          Code.NOT_FOUND, "there is no token " + id + "; the list of tokens has their ids");
    }
    cache.asMap().values().removeIf(known -> known.caller.role() != Role.PARTY);
    return revoked.get(0);
  }

  /**
   * Ends the sessions of a key that a move has retired: here at once, elsewhere as {@link #revoke}.
   */
  public void forget(Address retired) {
    cache.asMap().values().removeIf(known -> retired.equals(known.caller.party()));
  }

  private List<TokenSummary> summaries(String query, Object... arguments) {
    return jdbi.withHandle(sql -> sql.select(query, arguments).map(row -> summary(row)).list());
  }

  private TokenSummary summary(RowView row) {
    long expires = row.getColumn("expires", Long.class);
    return new TokenSummary(
        row.getColumn("id", Long.class),
        row.getColumn("role", String.class),
        row.getColumn("label", String.class),
        row.getColumn("created", Long.class),
        expires,
        row.getColumn("revoked", Boolean.class)
            ? "revoked"
            : expires <= clock.millis() ? "expired" : "valid");
  }

  /** The caller, if the token was found valid a moment ago. Does not block. */
  public Optional<Caller> recall(String token) {
    Known known = cache.getIfPresent(hash(token));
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
                            + " ? AND expires > ? AND NOT revoked AND NOT EXISTS (SELECT FROM"
                            + " records WHERE kind = 'move' AND sender = tokens.address)",
                        now + CACHE_FOR.toMillis(),
                        hash(token),
                        now)
                    .map(row -> new Known(caller(row), now, row.getColumn("until", Long.class)))
                    .findOne());

    known.ifPresent(found -> cache.put(hash(token), found));
    return known.map(Known::caller);
  }

  private static Caller caller(RowView row) {
    Role role = row.getColumn("role", Role.class);
    return new Caller(role, role == Role.PARTY ? row.getColumn("address", Address.class) : null);
  }
}
