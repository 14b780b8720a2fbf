package org.attestream.audit.log;

import java.util.Optional;
import org.attestream.merkle.Merkle;
import org.attestream.record.Address;
import org.attestream.record.Domain;
import org.attestream.record.Endorsement;
import org.attestream.record.Entry;
import org.attestream.record.Hash;
import org.attestream.record.Malformed;
import org.jspecify.annotations.Nullable;

/**
 * One line of the log, after the checks that need no other line. They are most of an audit's work,
 * and run on all cores.
 *
 * @param entry null if the line is not an entry, and then {@code fault} says why
 */
record Inspected(Hash leaf, @Nullable Entry entry, @Nullable Finding fault) {
  static Inspected of(long index, byte[] line, Domain domain, Address provider) {
    Hash leaf = new Hash(Merkle.leafHash(line));
    Entry entry;
    try {
      entry = Entry.parse(line);
    } catch (Malformed e) {
      return new Inspected(leaf, null, malformed(index, e));
    }
    for (Endorsement signed : entry.endorsements(domain, provider)) {
      Optional<Address> signer = signed.signature().signer(signed.digest());
      if (!signer.equals(Optional.of(signed.signer()))) {
        return new Inspected(
            leaf,
            entry,
            Finding.wrong(
                signed.role() + "-signature",
                index,
                "the " + signed.role() + " did not sign this " + entry.body().kind(),
                "signer " + signed.signer(),
                signer.map(Address::toString).orElse("none")));
      }
    }
    return new Inspected(leaf, entry, null);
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
