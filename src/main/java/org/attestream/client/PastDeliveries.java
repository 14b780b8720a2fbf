package org.attestream.client;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.attestream.api.Offer;
import org.attestream.api.Usage;
import org.attestream.record.Consent;
import org.attestream.record.FeedName;
import org.attestream.record.Preparation;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.rules.Code;

/** Saves deliveries that are in the log already. It signs nothing. */
record PastDeliveries(PartyClient party, Path folder, DownloadProgress progress) {
  /** Goes on with a copy that an earlier call had begun to open. */
  Fetched save(Receipt receipt, Preparation dataset) throws IOException {
    Consent signed = Inbox.signed(receipt);
    Inbox inbox = new Inbox(folder);
    Download download =
        new Download(party, receipt, dataset.files(), dataset.size(), folder, progress);
    // The download locks the sealed hash, so this lock takes the other.
    Optional<PartialFile> lock = PartialFile.claim(folder, signed.payloadHash());
    if (lock.isEmpty()) {
      return inbox.open(receipt, download.run(), dataset.name());
    }
    try {
      SealedCopy copy =
          new SealedCopy(
              folder.resolve(HexFormat.of().formatHex(signed.sealedHash().bytes()) + ".sealed"));
      if (copy.isBeingOpened() || copy.isWhole(signed.payloadHash(), signed.sealedHash())) {
        try {
          return inbox.open(receipt, copy.path(), dataset.name());
        } catch (DamagedDownload e) {
          party.client.warn(
              "What an earlier run left of delivery "
                  + receipt.id()
                  + " is damaged, so it is downloaded again.");
        }
      }
      copy.delete();
      return inbox.open(receipt, Files.move(download.run(), copy.path()), dataset.name());
    } finally {
      lock.get().close();
    }
  }

  /** The delivery that another machine with the same key signed for while this one downloaded. */
  Fetched insteadOf(Offer offer, Refused refusal) throws IOException {
    if (!refusal.is(Code.UNKNOWN_OFFER)) {
      throw refusal;
    }
    Receipt delivery = party.offers.deliveryOfDataset(offer).orElseThrow(() -> refusal);
    noteSignedElsewhere(delivery);
    return party.fetchAgain(offer.feed(), delivery.id(), folder, progress);
  }

  void noteSignedElsewhere(Receipt delivery) {
    party.client.warn(
        "Another run with your key signed for dataset %s first. Its delivery %s is saved here too, and is billed once."
            .formatted(Inbox.signed(delivery).preparation(), delivery.id()));
  }

  Restored restore(FeedName feed) throws IOException {
    List<Fetched> saved = new ArrayList<>();
    List<Fetched> present = new ArrayList<>();
    List<RecordId> withdrawn = new ArrayList<>();
    List<RecordId> lost = new ArrayList<>();
    for (Usage row : party.usage(feed, null)) {
      Optional<Fetched> found = new Inbox(folder).find(party.receipt(row.delivery()));
      try {
        if (found.isPresent()) {
          present.add(found.get());
        } else {
          saved.add(party.fetchAgain(feed, row.delivery(), folder, progress));
        }
      } catch (Refused e) {
        if (!e.is(Code.DATASET_WITHDRAWN) && !e.is(Code.COPY_LOST)) {
          throw e;
        }
        (e.is(Code.COPY_LOST) ? lost : withdrawn).add(row.delivery());
      }
    }
    return new Restored(
        List.copyOf(saved), List.copyOf(present), List.copyOf(withdrawn), List.copyOf(lost));
  }
}
