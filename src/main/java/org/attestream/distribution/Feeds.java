package org.attestream.distribution;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.IOException;
import java.io.InputStream;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.attestream.api.dataset.DatasetSummary;
import org.attestream.distribution.internal.Permits;
import org.attestream.fingerprint.Assessment;
import org.attestream.fingerprint.Mark;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.ledger.Appended;
import org.attestream.ledger.Datasets;
import org.attestream.ledger.Ledger;
import org.attestream.payload.PayloadStore;
import org.attestream.payload.StagedFile;
import org.attestream.record.Entry;
import org.attestream.record.Feed;
import org.attestream.record.FeedName;
import org.attestream.record.Json;
import org.attestream.record.Kind;
import org.attestream.record.Nonce;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.attestream.rules.Code;
import org.attestream.rules.FeedState;
import org.attestream.rules.LogState;
import org.attestream.rules.Refusal;
import org.attestream.rules.Rules;
import org.jspecify.annotations.Nullable;

/** Creates feeds and publishes their datasets. Thread-safe. */
public final class Feeds {
  private static final int MOST_DATASETS = 10_000;

  private final Ledger ledger;
  private final Datasets datasets;
  private final Marks marks;
  private final PayloadStore payloads;
  private final Permits marking;

  /** The datasets that were last published or asked for. */
  private final Cache<RecordId, Source> sources =
      Caffeine.newBuilder().maximumSize(MOST_DATASETS).executor(Runnable::run).build();

  /**
   * A published dataset, and how well it carries its mark.
   *
   * @param duplicateOf an earlier dataset of the feed with the same bytes
   */
  public record Published(
      Appended appended, Assessment assessment, @Nullable RecordId duplicateOf) {
    public Published(Appended appended, Assessment assessment) {
      this(appended, assessment, null);
    }
  }

  /** All that a dataset's copies are made from, but for the keys. */
  record Source(Master master, Marks.Settings settings, boolean folder) {}

  public Feeds(
      Ledger ledger, Datasets datasets, Marks marks, PayloadStore payloads, Permits marking) {
    this.ledger = ledger;
    this.datasets = datasets;
    this.marks = marks;
    this.payloads = payloads;
    this.marking = marking;
  }

  public Appended create(FeedName name, Mark mark) {
    return ledger.append(new Feed(name, mark.toJson()));
  }

  public Marks marks() {
    return marks;
  }

  Source source(FeedName feed, RecordId dataset) {
    Source known = sources.getIfPresent(dataset);
    return known != null ? known : remember(ledger.entry(dataset), marks.of(feed, dataset));
  }

  private Source remember(Entry preparation, Marks.Settings settings) {
    Source source =
        new Source(master(preparation), settings, preparation.body().kind() == Kind.FOLDER);
    sources.put(preparation.id(), source);
    return source;
  }

  /** The stored master of a preparation entry. */
  public Master master(Entry entry) {
    Preparation dataset = (Preparation) entry.body();
    return new Master(
        entry.id().value(),
        dataset.name(),
        dataset.payloadHash(),
        () -> payloads.path(dataset.payloadHash()));
  }

  /**
   * Records nothing unless the whole file arrived and can be marked.
   *
   * @param ifNew whether a file that the feed has already, even withdrawn, only gives that receipt
   */
  public Published publish(
      FeedName feed, String name, Nonce nonce, InputStream content, boolean ifNew)
      throws IOException {
    Preparation.checkName(name);
    try (Permits.Permit permit = marking.acquire()) {
      Marks.Settings settings = marks.current(feed);
      try (StagedFile file = payloads.stage(content::transferTo)) {
        if (file.size() == 0) {
          throw new UnusableFile("the file is empty; publish one that has content");
        }
        Preparation preparation = new Preparation(feed, name, file.size(), file.hash(), nonce);
        Optional<Published> known = ifNew ? known(preparation) : Optional.empty();
        if (known.isPresent()) {
          return known.get();
        }
        Assessment assessment =
            settings.mark().fingerprint().assess(new Master(0, name, file.hash(), file::path));
        if (file.isSmall()) {
          permit.close();
        }
        payloads.keepMaster(file);
        return ifNew
            ? appendIfNew(preparation, settings, assessment)
            : append(preparation, settings, assessment, state -> true).orElseThrow();
      }
    }
  }

  /** Another publication may come between the look and the append; then it looks again. */
  private Published appendIfNew(
      Preparation dataset, Marks.Settings settings, Assessment assessment) {
    while (true) {
      FeedState seen = ledger.read(state -> Rules.feed(state, dataset.feed()));
      Optional<Published> outcome =
          known(dataset)
              .or(
                  () ->
                      append(
                          dataset,
                          settings,
                          assessment,
                          state -> Rules.feed(state, dataset.feed()).equals(seen)));
      if (outcome.isPresent()) {
        return outcome.get();
      }
    }
  }

  /** Empty if the precondition does not hold. */
  private Optional<Published> append(
      Preparation dataset,
      Marks.Settings settings,
      Assessment assessment,
      Predicate<LogState> precondition) {
    Predicate<LogState> sameMark =
        state -> Marks.newest(state, dataset.feed()).equals(settings.record());
    Optional<Appended> appended = ledger.appendIf(dataset, sameMark.and(precondition));
    if (appended.isEmpty() && !ledger.read(sameMark::test)) {
      throw new Refusal(
          Code.UNAVAILABLE,
          "the feed's mark was changed while the file was checked, and nothing was recorded;"
              + " publish it again");
    }
    return appended.map(
        done -> {
          if (done.created()) {
            remember(done.receipt().entry(), settings);
          }
          return new Published(
              done, assessment, duplicate(dataset, done.receipt().id()).orElse(null));
        });
  }

  private Optional<Published> known(Preparation dataset) {
    return duplicate(dataset, new RecordId(Json.MAX_INTEGER))
        .map(
            id ->
                new Published(
                    new Appended(ledger.receipt(id), false),
                    new Assessment(List.of(), Map.of()),
                    id));
  }

  /** The oldest earlier dataset with these bytes, preferring one that is not withdrawn. */
  private Optional<RecordId> duplicate(Preparation dataset, RecordId before) {
    return datasets.withHash(dataset.feed(), dataset.payloadHash()).stream()
        .filter(other -> other.id().compareTo(before) < 0)
        .min(Comparator.comparing(DatasetSummary::status))
        .map(DatasetSummary::id);
  }
}
