package org.attestream.api;

import org.attestream.record.Address;

/** A bearer token for a party that signed in with its wallet. */
public record Session(String token, Address address, long expires) {
  @Override
  public String toString() {
    return "the session of " + address;
  }
}
