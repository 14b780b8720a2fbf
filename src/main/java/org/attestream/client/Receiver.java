package org.attestream.client;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.attestream.api.Offer;
import org.attestream.record.Consent;
import org.attestream.record.Delivery;
import org.attestream.record.Receipt;
import org.attestream.rules.Code;

/**
 * The steps from an offer to a saved delivery: download, journal, consent, open. The consent is in
 * the journal before it is sent, so a later run can finish whatever was interrupted.
 */
record Receiver(PartyClient party, Path folder, Journal journal, DownloadProgress progress) {
  private HeldConsents held() {
    return new HeldConsents(party, folder, journal);
  }

  /** Downloads the offer's sealed file unless the journal holds it, and accepts the offer. */
  Fetched receive(CheckedOffer checked) throws IOException {
    Optional<Path> kept = held().sealedFile(checked.offer());
    return accept(
        checked, kept.isPresent() ? kept.get() : party.download(checked.offer(), folder, progress));
  }

  /** Signs for the offer, whose sealed file is whole, and opens that file. */
  Fetched accept(CheckedOffer checked, Path sealed) throws IOException {
    Journal.Signed signed = held().sending(party.offers.consent(checked, sealed));
    return save(signed, send(signed), true);
  }

  /** Drops the consents for the dataset of a delivery that was saved in another way. */
  void settle(Delivery saved) throws IOException {
    Journal.Signed signed = journal.state().signed();
    if (signed != null && signed.consent().equals(saved.statement())) {
      Files.deleteIfExists(folder.resolve(signed.sealedFile()));
      journal.consentSettled();
    }
    held().drop(other -> other.offer().preparation().equals(saved.statement().preparation()), null);
  }

  /**
   * Saves a delivery that an earlier run signed for, if there is one.
   *
   * @param renewable whether an offer whose consent has expired may be signed for again
   */
  Optional<Fetched> recover(Consumer<Offer> recovering, Predicate<Offer> renewable)
      throws IOException {
    Journal.Signed pending = journal.exists() ? journal.state().signed() : null;
    if (pending != null) {
      recovering.accept(pending.offer());
      Optional<Fetched> finished = finish(pending, renewable);
      if (finished.isPresent()) {
        return finished;
      }
    }
    Optional<HeldConsents.Used> used = held().review();
    if (used.isEmpty()) {
      return Optional.empty();
    }
    Journal.Signed signed = used.get().signed();
    Receipt delivery = used.get().delivery();
    if (signed.refusal() != null) {
      party.client.warn(
          "WARNING: the server refused your consent to dataset %s (%s), and yet used it for delivery %s. That delivery is billed and owes a report, so it is being saved now; 'status' shows the deadline."
              .formatted(signed.offer().preparation(), signed.refusal(), delivery.id()));
    }
    return Optional.of(save(signed, delivery, signed.isWholeIn(folder)));
  }

  /** Sends the same consent again, which returns the first receipt if there was one. */
  private Optional<Fetched> finish(Journal.Signed signed, Predicate<Offer> renewable)
      throws IOException {
    Consent.Binding binding = signed.binding();
    if (binding == null && party.offers.upgraded(party.client.version().upgrade())) {
      // It may never have left, and no consent of version 1 is signed for an upgraded log.
      journal.hold(signed);
      return Optional.empty();
    }
    Receipt receipt;
    try {
      receipt = send(signed);
    } catch (Refused e) {
      if (e.is(Code.STATEMENT_EXPIRED)
          && binding != null
          && party.client.now() > binding.validity().expires()
          && signed.isWholeIn(folder)
          && renewable.test(signed.offer())) {
        return finish(held().sending(party.offers.renewal(signed)), offer -> false);
      }
      return Optional.empty();
    }
    return Optional.of(save(signed, receipt, signed.isWholeIn(folder)));
  }

  private Receipt send(Journal.Signed signed) throws IOException {
    try {
      return party.consent(signed.consent(), signed.offer().feed());
    } catch (Refused e) {
      journal.hold(signed.refused(e.problem().code()));
      throw e;
    } catch (Unreachable e) {
      throw new Unreachable(
          e.getMessage()
              + ". Nothing is lost: the next fetch into "
              + folder
              + " finishes this one",
          e);
    }
  }

  private Fetched save(Journal.Signed signed, Receipt receipt, boolean sealedIsWhole)
      throws IOException {
    Path sealed = folder.resolve(signed.sealedFile());
    if (!sealedIsWhole) {
      Files.deleteIfExists(sealed);
      // The receipt must not depend on the server's willingness to send the file again.
      Path receiptFile = new Inbox(folder).saveReceipt(receipt);
      try {
        sealed = party.download(receipt, folder, progress);
      } catch (Refused e) {
        settled(signed);
        if (e.is(Code.DATASET_WITHDRAWN)) {
          throw e;
        }
        throw new IOException(
            "delivery %s has its receipt in %s, but its file is gone: %s"
                .formatted(receipt.id(), receiptFile, e.getMessage()),
            e);
      }
    }
    Fetched fetched;
    try {
      fetched = party.open(receipt, sealed, signed.offer().name(), folder);
    } catch (Untrustworthy e) {
      // The receipt and the proof of the fault are saved, and trying again would change nothing.
      settled(signed);
      throw e;
    }
    settled(signed);
    party.client.clockCheck().requireTimely(fetched, signed.time());
    return fetched;
  }

  /** The delivery's own sealed file is either deleted by now, or the proof of a fault. */
  private void settled(Journal.Signed signed) throws IOException {
    held()
        .drop(
            other -> other.offer().preparation().equals(signed.offer().preparation()),
            signed.sealedFile());
    journal.consentSettled();
  }
}
