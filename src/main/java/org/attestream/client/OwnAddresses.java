package org.attestream.client;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.attestream.api.RecordSummary;
import org.attestream.record.Address;
import org.attestream.record.FeedName;
import org.attestream.record.Kind;
import org.attestream.record.Move;
import org.attestream.record.StreamKey;
import org.attestream.rules.Code;

/**
 * A party's address, and those that it had before, each proven by a move's receipt. Thread-safe.
 */
final class OwnAddresses {
  private final PartyClient party;
  private final Set<Address> formers = ConcurrentHashMap.newKeySet();

  OwnAddresses(PartyClient party) {
    this.party = party;
  }

  boolean contains(Address address) {
    if (address.equals(party.address()) || formers.contains(address)) {
      return true;
    }
    readMoves();
    return formers.contains(address);
  }

  boolean holds(StreamKey stream, FeedName feed) {
    return stream.feed().equals(feed) && contains(stream.consumer());
  }

  private void readMoves() {
    Map<Address, Address> formerOf = new HashMap<>();
    try {
      for (RecordSummary listed : party.records(null, Kind.MOVE, null)) {
        if (party.lookUp(listed.id()).entry().body() instanceof Move move) {
          formerOf.put(move.statement().successor(), move.statement().former());
        }
      }
    } catch (Refused e) {
      // A server of version 1 does not know the kind, and has no moves.
      if (!e.is(Code.MALFORMED)) {
        throw e;
      }
    }
    for (Address former = formerOf.remove(party.address());
        former != null;
        former = formerOf.remove(former)) {
      formers.add(former);
    }
  }
}
