package org.attestream.cli.internal.consumer;

import java.io.IOException;
import java.util.Locale;
import org.attestream.api.Offer;
import org.attestream.api.dataset.OfferProgress;
import org.attestream.cli.internal.shared.Wording;
import org.attestream.client.CheckedOffer;
import org.attestream.client.Disclosure;
import org.attestream.client.Subscription;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;

/** Tells stderr a delivery's terms, and how far its download is: each second, and at its end. */
final class FetchNotes implements Subscription.Listener {
  private static final long EVERY_NANOS = 1_000_000_000L;

  private final Terminal terminal;
  private long last = System.nanoTime();

  FetchNotes(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void preparing(OfferProgress progress) {
    terminal.note(
        "The server is preparing your copy of %s: %s of %s"
            .formatted(progress.name(), size(progress.done()), size(progress.total())));
  }

  @Override
  public void offered(CheckedOffer checked) {
    terminal.note(
        "Terms (record %s): %s."
            .formatted(checked.offer().terms(), Wording.terms(checked.terms())));
    last = System.nanoTime();
  }

  @Override
  public void disclosed(Disclosure disclosure) throws IOException {
    DisclosureWording.lines(disclosure).forEach(terminal::note);
  }

  @Override
  public void skipped(Offer offer, RecordId earlier, Receipt skip) {
    terminal.note(
        "Skipped dataset %s (%s), unbilled: it is the same file as your delivery %s (record %s)."
            .formatted(offer.preparation(), offer.name(), earlier, skip.id()));
  }

  @Override
  public void recovering(Offer offer) {
    terminal.note("Finishing the interrupted delivery of " + offer.name() + ".");
  }

  @Override
  public void advanced(long bytes, long total) {
    long now = System.nanoTime();
    if (bytes == total || now - last >= EVERY_NANOS) {
      last = now;
      terminal.note(
          "Downloaded "
              + size(bytes)
              + (total > 0 ? " of %s (%s%%)".formatted(size(total), 100 * bytes / total) : ""));
    }
  }

  private static String size(long bytes) {
    return bytes < 100_000 ? bytes + " bytes" : String.format(Locale.ROOT, "%.1f MB", bytes / 1e6);
  }
}
