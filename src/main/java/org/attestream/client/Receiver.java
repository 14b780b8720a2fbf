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
    Path sealed;
    try {
      sealed = kept.isPresent() ? kept.get() : party.download(checked.offer(), folder, progress);
    } catch (Refused e) {
      return new PastDeliveries(party, folder, progress).insteadOf(checked.offer(), e);
    }
    return accept(checked, sealed);
  }

  /** Signs for the offer, whose sealed copy is whole, and opens that copy. */
  Fetched accept(CheckedOffer checked, Path sealed) throws IOException {
    Journal.Signed signed = held().sending(party.offers.consent(checked, sealed));
    Receipt receipt;
    try {
      receipt = send(signed);
    } catch (Refused e) {
      Receipt other = signedElsewhere(signed).orElseThrow(() -> e);
      new PastDeliveries(party, folder, progress).noteSignedElsewhere(other);
      return save(
          signed, other, Inbox.signed(other).sealedHash().equals(signed.offer().sealedHash()));
    }
    return save(signed, receipt, true);
  }

  /** The dataset's delivery, if another machine with the same key won the race for it. */
  private Optional<Receipt> signedElsewhere(Journal.Signed refused) throws IOException {
    Optional<Receipt> delivery;
    try {
      delivery = party.offers.deliveryOfDataset(refused.offer());
    } catch (Refused | Unreachable e) {
      // The refusal of the consent says more.
      return Optional.empty();
    }
    return delivery.isPresent() && held().contains(Inbox.signed(delivery.get()))
        ? Optional.empty()
        : delivery;
  }

  /** Drops the consents for the dataset of a delivery that was saved in another way. */
  void settle(Delivery saved) throws IOException {
    Journal.Signed signed = journal.state().signed();
    if (signed != null && signed.consent().equals(saved.statement())) {
      signed.copyIn(folder).delete();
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
    if (signed.refusal() != null && signed.consent().equals(Inbox.signed(delivery))) {
      party.client.warn(
          "WARNING: the server refused your consent to dataset %s (%s), and yet used it for delivery %s. That delivery is billed and owes a report, so it is being saved now; 'status' shows the deadline."
              .formatted(signed.offer().preparation(), signed.refusal(), delivery.id()));
    }
    return Optional.of(save(signed, delivery, canOpen(signed)));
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
    return Optional.of(save(signed, receipt, canOpen(signed)));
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

  private boolean canOpen(Journal.Signed signed) throws IOException {
    return signed.copyIn(folder).isBeingOpened() || signed.isWholeIn(folder);
  }

  private Fetched save(Journal.Signed signed, Receipt receipt, boolean canOpen) throws IOException {
    Fetched fetched;
    try {
      fetched = canOpen ? open(signed, receipt) : downloadAndOpen(signed, receipt);
    } catch (DamagedDownload e) {
      fetched = downloadAndOpen(signed, receipt);
    }
    settled(signed);
    if (signed.consent().equals(Inbox.signed(receipt))) {
      party.client.clockCheck().requireTimely(fetched, signed.time());
    }
    return fetched;
  }

  private Fetched open(Journal.Signed signed, Receipt receipt) throws IOException {
    try {
      return party.open(receipt, signed.copyIn(folder).path(), signed.offer().name(), folder);
    } catch (Untrustworthy e) {
      // The receipt and the proof of the fault are saved, and trying again would change nothing.
      settled(signed);
      throw e;
    }
  }

  private Fetched downloadAndOpen(Journal.Signed signed, Receipt receipt) throws IOException {
    SealedCopy copy = signed.copyIn(folder);
    copy.delete();
    Inbox inbox = new Inbox(folder);
    // The receipt must not depend on the server's willingness to send the file again.
    Path receiptFile = inbox.saveReceipt(receipt);
    Optional<Fetched> saved = inbox.find(receipt);
    if (saved.isPresent()) {
      return saved.get();
    }
    Offer offer = signed.offer();
    try {
      Files.move(
          new Download(party, receipt, offer.files(), offer.size(), folder, progress).run(),
          copy.path());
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
    return open(signed, receipt);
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
