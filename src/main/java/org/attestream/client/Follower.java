package org.attestream.client;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.attestream.api.Offer;
import org.attestream.api.Usage;
import org.attestream.record.Entry;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.rules.Code;
import org.jspecify.annotations.Nullable;

/**
 * A consumer's round: fetch, train, report. It may be killed at any point. The next one goes on
 * with the same delivery, and trains again only if the training had not finished. Not thread-safe.
 */
public final class Follower {
  /** A reported derivative. */
  public record Round(Receipt receipt, Path output, Path receiptFile) {}

  /** The refusals of an offer or a download that the provider has overtaken. */
  private static final Set<Code> OVERTAKEN =
      Set.of(Code.DATASET_WITHDRAWN, Code.STALE_OFFER, Code.UNKNOWN_OFFER);

  private static final int MAX_TRIES = 3;

  private final Subscription subscription;
  private final PartyClient party;
  private final Journal journal;
  private final Inbox inbox;
  private final Trainer trainer;
  private final boolean refines;
  private final @Nullable RecordId firstParent;

  /**
   * @param refines whether each derivative builds on the one before, and so names it as parent
   * @param firstParent the parent until this folder has a report of its own; by default the newest
   *     report of the stream's last reported delivery
   */
  public Follower(
      Subscription subscription, Trainer trainer, boolean refines, @Nullable RecordId firstParent) {
    this.subscription = subscription;
    this.party = subscription.party;
    this.journal = subscription.journal;
    this.inbox = new Inbox(subscription.folder);
    this.trainer = trainer;
    this.refines = refines;
    this.firstParent = firstParent;
  }

  /** Reports one delivery. Empty if none is due and the feed has nothing new. */
  public Optional<Round> round() throws IOException, Trainer.Failed {
    Journal.Attempt attempt = journal.state().attempt();
    if (attempt == null || attempt.hash() == null) {
      Optional<Fetched> input = input();
      if (input.isEmpty()) {
        return Optional.empty();
      }
      attempt = train(input.get());
    }
    return Optional.of(report(attempt));
  }

  private Optional<Fetched> input() throws IOException {
    for (int tries = 1; ; tries++) {
      try {
        return Optional.of(next());
      } catch (Refused e) {
        if (e.is(Code.NOTHING_NEW)) {
          return Optional.empty();
        }
        if (tries == MAX_TRIES || OVERTAKEN.stream().noneMatch(e::is)) {
          throw e;
        }
      }
    }
  }

  /** What is due comes before what is new, however it was fetched. */
  private Fetched next() throws IOException {
    Optional<Fetched> recovered = subscription.recover();
    Optional<RecordId> due = due();
    if (due.isPresent()) {
      return saved(due.get());
    }
    if (recovered.isPresent() && !withdrawn(recovered.get().receipt().id())) {
      return recovered.get();
    }
    return subscription.receive(newOffer());
  }

  /** The same data again would be billed again, and could build a model that was reported. */
  private CheckedOffer newOffer() {
    Skips skips = new Skips(party, subscription.feed);
    Set<RecordId> skipped = new HashSet<>();
    while (true) {
      CheckedOffer checked = subscription.offer();
      Offer offer = checked.offer();
      Optional<RecordId> earlier = skips.earlierDelivery(offer);
      if (earlier.isEmpty()) {
        return checked;
      }
      Entry dataset = checked.dataset();
      if (dataset == null) {
        party.client.warn(
            "Dataset %s is the same file as your delivery %s, and is billed again. It can be skipped only once the provider has run 'attestream upgrade'."
                .formatted(offer.preparation(), earlier.get()));
        return checked;
      }
      Untrustworthy.unless(
          skipped.add(dataset.id()),
          "the server offers dataset " + dataset.id() + ", which was just skipped");
      subscription.listener.skipped(offer, earlier.get(), skips.skip(dataset));
    }
  }

  private Optional<RecordId> due() throws IOException {
    Journal.Attempt failed = journal.state().attempt();
    if (failed != null) {
      if (usage()
          .filter(row -> row.status() != Usage.Status.WITHDRAWN)
          .anyMatch(row -> row.delivery().equals(failed.delivery()) && row.reports().isEmpty())) {
        return Optional.of(failed.delivery());
      }
      // It was withdrawn, or reported by hand, perhaps from this attempt's output, which stays.
      journal.attempting(null);
    }
    return party.stream(subscription.feed)
        .flatMap(stream -> party.due(stream).stream().findFirst())
        .map(Usage::delivery);
  }

  private boolean withdrawn(RecordId delivery) {
    return usage()
        .anyMatch(row -> row.delivery().equals(delivery) && row.status() == Usage.Status.WITHDRAWN);
  }

  private Stream<Usage> usage() {
    return StreamSupport.stream(party.usage(subscription.feed, null).spliterator(), false);
  }

  private Fetched saved(RecordId delivery) throws IOException {
    Optional<Fetched> found = inbox.find(party.receipt(delivery));
    return found.isPresent()
        ? found.get()
        : party.fetchAgain(subscription.feed, delivery, subscription.folder, subscription.listener);
  }

  private Journal.Attempt train(Fetched input) throws IOException, Trainer.Failed {
    RecordId delivery = input.receipt().id();
    RecordId parent = refines ? parent(delivery) : null;
    Journal.Attempt failed = journal.state().attempt();
    Outputs outputs = new Outputs(subscription.folder);
    String name = outputs.nextName(delivery, failed == null ? null : failed.output());
    if (failed != null) {
      outputs.delete(failed.output());
    }
    journal.attempting(new Journal.Attempt(delivery, parent, name, null));
    trainer.train(new Trainer.Job(input, outputs.path(name), parent, parentOutput(parent)));
    Journal.Attempt built = new Journal.Attempt(delivery, parent, name, outputs.keep(name));
    journal.attempting(built);
    return built;
  }

  private @Nullable RecordId parent(RecordId delivery) throws IOException {
    Journal.Reported own = journal.state().reported();
    if (own == null && firstParent != null) {
      party.requireDerivative(firstParent);
      return firstParent;
    }
    Usage last =
        usage()
            .filter(row -> row.delivery().compareTo(delivery) < 0 && !row.reports().isEmpty())
            .reduce((earlier, later) -> later)
            .orElse(null);
    if (last == null || (own != null && own.delivery().compareTo(last.delivery()) >= 0)) {
      return own == null ? null : own.derivative();
    }
    RecordId newest = Collections.max(last.reports());
    Untrustworthy.unless(
        party.ownReport(newest).used().contains(last.delivery()),
        "the server lists record %s as a report of delivery %s, which it is not"
            .formatted(newest, last.delivery()));
    return newest;
  }

  private @Nullable Path parentOutput(@Nullable RecordId parent) throws IOException {
    Journal.Reported own = journal.state().reported();
    if (own == null || !own.derivative().equals(parent)) {
      return null;
    }
    Path output = subscription.folder.resolve(own.output());
    return Files.exists(output) ? output : null;
  }

  private Round report(Journal.Attempt built) throws IOException, Trainer.Failed {
    Receipt receipt;
    try {
      receipt =
          party.report(
              Objects.requireNonNull(built.hash()), List.of(built.delivery()), built.parent());
    } catch (Refused e) {
      if (Stream.of(Code.NO_NEW_WORK, Code.HASH_REUSED, Code.BAD_LINK, Code.NOT_OWNER)
          .noneMatch(e::is)) {
        throw e;
      }
      journal.attempting(
          new Journal.Attempt(built.delivery(), built.parent(), built.output(), null));
      throw new Trainer.Failed("the report was refused: " + e.getMessage());
    }
    Path receiptFile = inbox.saveReceipt(receipt);
    journal.reported(new Journal.Reported(built.delivery(), receipt.id(), built.output()));
    return new Round(receipt, subscription.folder.resolve(built.output()), receiptFile);
  }
}
