package org.attestream.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.attestream.api.Offer;
import org.attestream.record.Hash;
import org.attestream.record.Licence;
import org.attestream.record.StreamKey;
import org.jspecify.annotations.Nullable;

/**
 * What a consumer must know before it first signs on a stream, and again when it changes.
 *
 * @param licence null if the terms name none
 * @param licenceFile the licence's file in the consumer's folder, checked against its hash
 * @param mark the type of the copy's fingerprint, where {@code opaque} is none; null if the server
 *     does not say
 */
public record Disclosure(
    @Nullable Licence licence, @Nullable Path licenceFile, @Nullable String mark) {
  /** Saves the offer's licence, and tells the listener unless the consumer knows all this. */
  static void make(PartyClient party, CheckedOffer checked, Path folder, Subscription.Listener to)
      throws IOException {
    Offer offer = checked.offer();
    Licence licence = checked.terms().licence();
    Path file = licence == null ? null : new Inbox(folder).saveLicence(licence, party::licence);
    String note = LogNotes.name("disclosed", new StreamKey(offer.feed(), party.address()));
    String digest = Hash.sha256((licence + " " + offer.mark()).getBytes(UTF_8)).toString();
    LogNotes notes = party.client.notes();
    if (!notes.get(note).equals(Optional.of(digest))) {
      if (Offers.isOpaque(offer) && checked.dataset() == null) {
        // A copy is called unmarked only once it is known to be the master.
        party.offers.dataset(offer);
      }
      to.disclosed(new Disclosure(licence, file, offer.mark()));
      notes.put(note, digest);
    }
  }
}
