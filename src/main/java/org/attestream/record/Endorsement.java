package org.attestream.record;

import java.util.Optional;

/**
 * A signature, with the role and address that it is claimed for and the digest that it must sign.
 */
public record Endorsement(String role, Address signer, Signature signature, Hash digest) {
  /** What is wrong with the signature; empty if the claimed signer made it. */
  public Optional<String> problem() {
    Optional<Address> found = signature.signer(digest);
    if (found.isPresent() && found.get().equals(signer)) {
      return Optional.empty();
    }
    return Optional.of(
        "the "
            + role
            + "'s signature is wrong: expected signer "
            + signer
            + ", found "
            + found.map(Address::toString).orElse("none"));
  }
}
