package org.attestream.distribution;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.attestream.api.dataset.DatasetSummary;
import org.attestream.copies.FolderPlan;
import org.attestream.copies.StoredFolder;
import org.attestream.copies.internal.Permits;
import org.attestream.fingerprint.Assessment;
import org.attestream.fingerprint.FolderFingerprint;
import org.attestream.fingerprint.Mark;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.internal.io.MappedManifest;
import org.attestream.ledger.Appended;
import org.attestream.ledger.Datasets;
import org.attestream.ledger.Ledger;
import org.attestream.payload.PayloadStore;
import org.attestream.payload.StagedFile;
import org.attestream.record.Feed;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.Malformed;
import org.attestream.record.Manifest;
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
  private final Ledger ledger;
  private final Datasets datasets;
  private final Marks marks;
  private final Recipes recipes;
  private final Uploads uploads;
  private final LargeOffers large;
  private final PayloadStore payloads;
  private final Permits marking;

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

  /** Checks a dataset's files against the mark, and stores all that its entry will name. */
  private interface Intake {
    Assessment assessAndKeep() throws IOException;
  }

  public Feeds(
      Ledger ledger,
      Datasets datasets,
      Marks marks,
      Recipes recipes,
      Uploads uploads,
      LargeOffers large,
      PayloadStore payloads,
      Permits marking) {
    this.ledger = ledger;
    this.datasets = datasets;
    this.marks = marks;
    this.recipes = recipes;
    this.uploads = uploads;
    this.large = large;
    this.payloads = payloads;
    this.marking = marking;
  }

  public Appended create(FeedName name, Mark mark) {
    return ledger.append(new Feed(name, mark.toJson()));
  }

  public Marks marks() {
    return marks;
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
        return publish(
            new Preparation(feed, name, file.size(), file.hash(), nonce),
            settings,
            ifNew,
            () -> {
              Assessment assessment =
                  settings
                      .mark()
                      .fingerprint()
                      .assess(new Master(0, name, file.hash(), file::path));
              if (file.isSmall()) {
                permit.close();
              }
              uploads.keep(file);
              return assessment;
            });
      }
    }
  }

  /** The same for a folder, given its manifest. Its files must all have been uploaded. */
  public Published publishFolder(
      FeedName feed, String name, Nonce nonce, InputStream content, boolean ifNew)
      throws IOException {
    Preparation.checkName(name);
    Marks.Settings settings = marks.current(feed);
    try (StagedFile staged = payloads.stage(content::transferTo)) {
      Manifest manifest = MappedManifest.read(staged.path());
      manifest.requireSafePaths();
      long[] sizes = uploads.sizes(manifest.size(), manifest::hash);
      requireArrived(manifest, sizes);
      Preparation dataset =
          new Preparation(
              feed, name, Arrays.stream(sizes).sum(), staged.hash(), nonce, (long) sizes.length);
      if (dataset.size() == 0) {
        throw new UnusableFile("the folder's files are all empty; publish one that has content");
      }
      return publish(
          dataset,
          settings,
          ifNew,
          () -> {
            FolderFingerprint.Selection selection;
            try (Permits.Permit unused = marking.acquire()) {
              selection =
                  new FolderFingerprint(settings.mark().fingerprint())
                      .assess(
                          sizes.length, file -> StoredFolder.master(0, manifest, file, payloads));
            }
            Hash plan = StoredFolder.planName(dataset, settings.record());
            uploads.claim(List.of(plan));
            StoredFolder.keepPlan(
                payloads, plan, FolderPlan.of(sizes, selection.marked(), selection.exact()));
            uploads.keep(staged);
            return selection.assessment();
          });
    }
  }

  private static void requireArrived(Manifest manifest, long[] sizes) {
    int[] missing = IntStream.range(0, sizes.length).filter(file -> sizes[file] < 0).toArray();
    if (missing.length > 0) {
      throw new Refusal(
          Code.FILES_MISSING,
          "%s of the folder's files have not arrived, the first being %s, so nothing was published; send them, and ask again"
              .formatted(missing.length, Malformed.quote(manifest.path(missing[0]))));
    }
  }

  private Published publish(
      Preparation dataset, Marks.Settings settings, boolean ifNew, Intake intake)
      throws IOException {
    Optional<Published> known = ifNew ? known(dataset) : Optional.empty();
    if (known.isPresent()) {
      return known.get();
    }
    Assessment assessment = intake.assessAndKeep();
    return ifNew
        ? appendIfNew(dataset, settings, assessment)
        : append(dataset, settings, assessment, state -> true).orElseThrow();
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
            large.anticipate(recipes.remember(done.receipt().entry(), settings));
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
