package org.attestream.cli.internal.consumer;

import java.io.IOException;
import org.attestream.api.Offer;
import org.attestream.api.dataset.OfferProgress;
import org.attestream.cli.internal.shared.Wording;
import org.attestream.client.CheckedOffer;
import org.attestream.client.Disclosure;
import org.attestream.client.Subscription;
import org.attestream.internal.terminal.ProgressBar;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;

/** Tells stderr a delivery's terms, and how far its preparation and its download are. */
final class FetchNotes implements Subscription.Listener {
  private final Terminal terminal;
  private @Nullable ProgressBar prepared;
  private @Nullable ProgressBar downloaded;

  FetchNotes(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void preparing(OfferProgress progress) {
    if (prepared == null) {
      terminal.note("Waiting for the server to prepare your copy of " + progress.name() + ".");
      prepared = new ProgressBar(terminal, "Prepared");
    }
    prepared.at(progress.done(), progress.total());
  }

  @Override
  public void offered(CheckedOffer checked) {
    if (prepared != null) {
      prepared.close();
      prepared = null;
    }
    terminal.note(
        "Terms (record %s): %s."
            .formatted(checked.offer().terms(), Wording.terms(checked.terms())));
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
    if (downloaded == null) {
      downloaded = new ProgressBar(terminal, "Downloaded");
    }
    if (bytes != total) {
      downloaded.at(bytes, total);
      return;
    }
    // The end is always told, however short the download was.
    downloaded.close();
    downloaded = null;
    terminal.note("Downloaded %1$s of %1$s (100%%)".formatted(ProgressBar.size(total)));
  }
}
