package org.attestream.audit.log;

import java.util.List;
import java.util.Optional;
import org.attestream.merkle.Merkle;
import org.attestream.record.Address;
import org.attestream.record.Domain;
import org.attestream.record.Endorsement;
import org.attestream.record.Entry;
import org.attestream.record.Hash;
import org.attestream.record.Malformed;
import org.attestream.record.UnknownEntry;
import org.jspecify.annotations.Nullable;

/**
 * One line of the log, after the checks that need no other line. They are most of an audit's work,
 * and run on all cores.
 *
 * @param entry null if the line is not an entry that this program knows
 * @param unknown the envelope of an entry of an unknown kind or version
 * @param fault what is wrong; never null if both of those are
 */
record Inspected(
    Hash leaf, @Nullable Entry entry, @Nullable UnknownEntry unknown, @Nullable Finding fault) {
  static Inspected of(long index, byte[] line, Domain domain, Address provider) {
    Hash leaf = new Hash(Merkle.leafHash(line));
    Entry entry;
    try {
      entry = Entry.parse(line);
    } catch (Malformed e) {
      UnknownEntry unknown = UnknownEntry.parse(line).orElse(null);
      return new Inspected(
          leaf,
          null,
          unknown,
          unknown == null
              ? malformed(index, e)
              : forgery(index, "entry", List.of(unknown.endorsement(domain, provider))));
    }
    return new Inspected(
        leaf,
        entry,
        null,
        forgery(index, entry.body().kind().toString(), entry.endorsements(domain, provider)));
  }

  private static @Nullable Finding forgery(long index, String what, List<Endorsement> signatures) {
    for (Endorsement signed : signatures) {
      Optional<Address> signer = signed.signature().signer(signed.digest());
      if (!signer.equals(Optional.of(signed.signer()))) {
        return Finding.wrong(
            signed.role() + "-signature",
            index,
            "the " + signed.role() + " did not sign this " + what,
            "signer " + signed.signer(),
            signer.map(Address::toString).orElse("none"));
      }
    }
    return null;
  }

  static Finding malformed(long index, Malformed cause) {
    return Finding.wrong(
        "form",
        index,
        "the line is not an entry",
        "a well-formed entry in canonical form",
        "that " + cause.getMessage());
  }
}
