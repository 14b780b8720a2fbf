package org.attestream.client;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.attestream.api.Offer;
import org.attestream.api.StreamSummary;
import org.attestream.api.dataset.DatasetSummary;
import org.attestream.record.Consent;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.Terms;
import org.attestream.record.Validity;
import org.attestream.record.Withdrawal;
import org.jspecify.annotations.Nullable;

/**
 * The consents that the server has, and says that it did not use. It could still append one, and
 * bill for it, so each stays in the journal with its sealed file for as long as the log could take
 * it.
 */
record HeldConsents(PartyClient party, Path folder, Journal journal) {
  /** For this long a refused consent is sent again, so that a loop does not pile up new ones. */
  private static final Duration REUSED_FOR = Duration.ofMinutes(1);

  /** A held consent that is in the log after all, or whose copy another consent has paid for. */
  record Used(Journal.Signed signed, Receipt delivery) {}

  private List<Journal.Signed> all() throws IOException {
    return journal.exists() ? journal.state().held() : List.of();
  }

  boolean contains(Consent consent) throws IOException {
    return all().stream().anyMatch(held -> held.consent().equals(consent));
  }

  /** The offer's sealed file, if one is held and whole. */
  Optional<Path> sealedFile(Offer offer) throws IOException {
    for (Journal.Signed held : all()) {
      if (held.offer().sealedHash().equals(offer.sealedHash()) && held.isWholeIn(folder)) {
        return Optional.of(folder.resolve(held.sealedFile()));
      }
    }
    return Optional.empty();
  }

  /** Journals the consent to send next: the fresh one, or a held one that does as well. */
  Journal.Signed sending(Journal.Signed fresh) throws IOException {
    for (Journal.Signed held : all()) {
      if (doesAsWell(held, fresh)) {
        Journal.Signed again = held.inFile(fresh.sealedFile());
        journal.signing(again);
        drop(held::equals, fresh.sealedFile());
        return again;
      }
    }
    journal.signing(fresh);
    return fresh;
  }

  private static boolean doesAsWell(Journal.Signed held, Journal.Signed fresh) {
    Consent.Binding old = held.binding();
    Consent.Binding next = fresh.binding();
    if (!held.offer().equals(fresh.offer())) {
      return false;
    }
    if (old == null || next == null) {
      return old == null && next == null;
    }
    long age = next.validity().signed() - old.validity().signed();
    return age >= 0 && age < REUSED_FOR.toMillis();
  }

  /** Looks for each consent's delivery, and lets go of those that can have none any more. */
  Optional<Used> review() throws IOException {
    for (Journal.Signed held : all()) {
      try {
        // In this order, since a consent can be used up to the moment that it lapses.
        boolean lapsed = lapsed(held);
        Optional<Receipt> delivery = party.offers.deliveryOfDataset(held.offer());
        if (delivery.isPresent()
            && (Inbox.signed(delivery.get()).equals(held.consent())
                || held.copyIn(folder).isBeingOpened())) {
          return Optional.of(new Used(held, delivery.get()));
        }
        if (lapsed || delivery.isPresent()) {
          drop(held::equals, null);
        }
      } catch (Refused e) {
        party.client.warn(
            "Could not look for a delivery of dataset %s, which you signed for: %s. The next run looks again."
                .formatted(held.offer().preparation(), e.getMessage()));
      }
    }
    return Optional.empty();
  }

  /** A consent of version 1 has no expiry, so only a receipt can show that it is of no more use. */
  private boolean lapsed(Journal.Signed held) {
    Consent.Binding binding = held.binding();
    if (binding != null) {
      return party.client.now() > binding.validity().expires() + Validity.TOLERANCE.toMillis();
    }
    return termsReplaced(held.offer()) || withdrawn(held.offer());
  }

  private boolean termsReplaced(Offer offer) {
    Optional<RecordId> later =
        party.stream(offer.feed())
            .map(StreamSummary::terms)
            .filter(id -> id.compareTo(offer.terms()) > 0);
    return later.isPresent()
        && party.receipt(later.get()).entry().body() instanceof Terms terms
        && party.addresses.holds(terms.stream(), offer.feed());
  }

  private boolean withdrawn(Offer offer) {
    for (DatasetSummary dataset : party.datasetsIfListed(offer.feed())) {
      RecordId id = dataset.withdrawal();
      if (id != null && dataset.id().equals(offer.preparation())) {
        return party.receipt(id).entry().body() instanceof Withdrawal withdrawal
            && withdrawal.preparation().equals(offer.preparation());
      }
    }
    return false;
  }

  /** Forgets consents, and deletes the sealed files that no other needs, except {@code spared}. */
  void drop(Predicate<Journal.Signed> which, @Nullable String spared) throws IOException {
    List<Journal.Signed> dropped = all().stream().filter(which).toList();
    if (dropped.isEmpty()) {
      return;
    }
    List<Journal.Signed> kept = all().stream().filter(which.negate()).toList();
    for (Journal.Signed gone : dropped) {
      String file = gone.sealedFile();
      if (!file.equals(spared) && kept.stream().noneMatch(held -> held.sealedFile().equals(file))) {
        gone.copyIn(folder).delete();
      }
    }
    journal.holding(kept);
  }
}
