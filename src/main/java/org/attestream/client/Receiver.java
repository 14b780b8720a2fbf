package org.attestream.client;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.attestream.api.Offer;
import org.attestream.internal.io.SmallFile;
import org.attestream.record.Delivery;
import org.attestream.record.Nonce;
import org.attestream.record.Receipt;
import org.attestream.rules.Code;

/**
 * The steps from a downloaded sealed file to a saved delivery: journal, consent, open. The consent
 * is in the journal before it is sent, so a later run can finish whatever was interrupted.
 */
record Receiver(PartyClient party, Path folder, Journal journal, DownloadProgress progress) {
  /** The server gives these only if the log holds no such consent. */
  private static final Set<Code> NEVER_RECORDED =
      Set.of(
          Code.UNKNOWN_OFFER,
          Code.STALE_OFFER,
          Code.BAD_LINK,
          Code.REPORT_OWED,
          Code.WINDOW_MISSED,
          Code.STREAM_SUSPENDED,
          Code.STREAM_CLOSED);

  /** Signs for the offer, whose sealed file is whole, and opens that file. */
  Fetched accept(Offer offer, Path sealed) throws IOException {
    Journal.Signed signed =
        new Journal.Signed(offer, Nonce.random().toString(), String.valueOf(sealed.getFileName()));
    journal.signing(signed);
    return save(signed, send(signed), true);
  }

  /** Drops the pending consent if it is that of a delivery that was saved in another way. */
  void settle(Delivery saved) throws IOException {
    Journal.Signed signed = journal.state().signed();
    if (signed != null
        && signed.offer().consent(Nonce.parse(signed.nonce())).equals(saved.statement())) {
      Files.deleteIfExists(folder.resolve(signed.sealedFile()));
      journal.consentSettled();
    }
  }

  /** Sends the same consent again, which returns the first receipt if there was one. */
  Optional<Fetched> recover(Consumer<Offer> recovering) throws IOException {
    Journal.Signed signed = journal.exists() ? journal.state().signed() : null;
    if (signed == null) {
      return Optional.empty();
    }
    recovering.accept(signed.offer());
    Receipt receipt;
    try {
      receipt = send(signed);
    } catch (Refused e) {
      if (journal.state().signed() == null) {
        return Optional.empty();
      }
      throw e;
    }
    Path sealed = folder.resolve(signed.sealedFile());
    boolean whole =
        Files.exists(sealed) && SmallFile.sha256(sealed).equals(signed.offer().sealedHash());
    return Optional.of(save(signed, receipt, whole));
  }

  private Receipt send(Journal.Signed signed) throws IOException {
    try {
      return party.consent(signed.offer(), Nonce.parse(signed.nonce()));
    } catch (Refused e) {
      if (NEVER_RECORDED.stream().anyMatch(e::is)) {
        Files.deleteIfExists(folder.resolve(signed.sealedFile()));
        journal.consentSettled();
      }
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
        journal.consentSettled();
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
      journal.consentSettled();
      throw e;
    }
    journal.consentSettled();
    return fetched;
  }
}
