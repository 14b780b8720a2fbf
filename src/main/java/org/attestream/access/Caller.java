package org.attestream.access;

import static java.util.Objects.requireNonNull;

import org.attestream.record.Address;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.jspecify.annotations.Nullable;

/**
 * The holder of a valid token.
 *
 * @param party the address of a party; null for the provider and auditors, who read everything
 */
public record Caller(Role role, @Nullable Address party) {
  public Caller {
    if ((role == Role.PARTY) != (party != null)) {
      throw new IllegalArgumentException("a party, and nobody else, has an address");
    }
  }

  /** The party's address, on a route that is for parties alone. */
  public Address address() {
    return requireNonNull(party);
  }

  /** Refuses a request that names someone else as its {@code part}, such as its consumer. */
  public void requireSelf(Address named, String part) {
    if (!address().equals(named)) {
      throw new Refusal(
          Code.NOT_OWNER,
          "the %s is %s, but this session is that of %s; a party acts for itself alone"
              .formatted(part, named, party));
    }
  }
}
