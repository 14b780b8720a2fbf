package org.attestream.audit.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.attestream.audit.source.LogSource;
import org.attestream.record.Domain;
import org.attestream.record.Entry;
import org.attestream.record.Genesis;
import org.attestream.record.Kind;
import org.attestream.record.Malformed;
import org.attestream.record.UnknownEntry;

/**
 * Finds entries of an unknown kind or version for the commands that copy a log rather than audit
 * it.
 */
public final class UnknownEntries {
  private static final String KIND = ",\"kind\":\"";

  /** The kinds that hold no version, so that the name alone shows an entry to be known. */
  private static final Set<String> UNVERSIONED =
      Arrays.stream(Kind.values())
          .filter(kind -> kind != Kind.GENESIS && kind != Kind.UPGRADE)
          .map(Kind::toString)
          .collect(Collectors.toUnmodifiableSet());

  private UnknownEntries() {}

  /**
   * The first that the provider in the log's genesis signed, or the genesis if that is unknown.
   * Lines that are no entries are left for an audit to find.
   */
  public static Optional<UnknownEntry> first(LogSource log) throws IOException {
    Genesis genesis = genesis(log).orElse(null);
    try (LogSource.Cursor lines = log.entries(0)) {
      if (genesis == null) {
        return Optional.ofNullable(lines.next()).flatMap(UnknownEntry::parse);
      }
      Domain domain = new Domain(genesis.logKey());
      for (byte[] line = lines.next(); line != null; line = lines.next()) {
        Optional<UnknownEntry> signed =
            unknown(line)
                .filter(entry -> entry.endorsement(domain, genesis.provider()).problem().isEmpty());
        if (signed.isPresent()) {
          return signed;
        }
      }
      return Optional.empty();
    } catch (Malformed e) {
      return Optional.empty();
    }
  }

  /**
   * The keys that the log claims; empty unless it starts with a genesis that this program knows.
   */
  public static Optional<Genesis> genesis(LogSource log) throws IOException {
    try (LogSource.Cursor lines = log.entries(0)) {
      byte[] line = lines.next();
      return line != null && Entry.parse(line).body() instanceof Genesis genesis
          ? Optional.of(genesis)
          : Optional.empty();
    } catch (Malformed e) {
      return Optional.empty();
    }
  }

  /** In canonical form the kind follows the body, so most lines need no parsing. */
  private static Optional<UnknownEntry> unknown(byte[] line) {
    String text = new String(line, ISO_8859_1);
    int from = text.lastIndexOf(KIND) + KIND.length();
    int to = text.indexOf('"', from);
    return to > 0 && UNVERSIONED.contains(text.substring(from, to))
        ? Optional.empty()
        : UnknownEntry.parse(line);
  }
}
