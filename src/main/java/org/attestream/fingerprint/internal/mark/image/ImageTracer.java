package org.attestream.fingerprint.internal.mark.image;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.Chance;
import org.attestream.fingerprint.Scoreboard;
import org.attestream.fingerprint.Trace;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.fingerprint.archive.Member;
import org.attestream.record.Hash;
import org.attestream.record.Malformed;

/** Aligns the leaked files with the masters, and only then tests the candidates' keys. */
final class ImageTracer {
  /** More matching files would add time and no certainty. */
  private static final int MAX_MATCHED = 64;

  /** How many files get the slow search for crops and turns. */
  private static final int MAX_SEARCHED = 32;

  /**
   * What the leak adds to one picture.
   *
   * @param residual summed over the files that show it, since they share one pattern
   */
  @SuppressWarnings("ArrayRecordComponent") // A running sum, which is never compared.
  private record Finding(MasterIndex.Picture picture, Band band, float[] residual) {}

  private final List<Member> masters;
  private final double psnr;
  private final Map<Hash, Finding> findings = new LinkedHashMap<>();
  private final List<String> notes = new ArrayList<>();
  private int matched;

  ImageTracer(List<Member> masters, double psnr) {
    this.masters = masters;
    this.psnr = psnr;
  }

  Trace trace(List<Candidate> candidates, List<Member> leaks, double bound) throws IOException {
    Scoreboard scores = new Scoreboard(bound);
    align(leaks);
    for (Candidate candidate : candidates) {
      test(candidate, scores);
    }
    notes.add(0, "Leaked images that match a dataset: " + matched + " of " + leaks.size() + ".");
    List<Long> datasets =
        findings.values().stream()
            .flatMap(one -> one.picture.datasets().stream())
            .distinct()
            .toList();
    return scores.toTrace(new Trace.Matched("images", matched, leaks.size(), datasets), notes);
  }

  private void align(List<Member> leaks) throws IOException {
    MasterIndex index = new MasterIndex(masters);
    List<Member> unsure = new ArrayList<>();
    List<UnusableFile> unread = new ArrayList<>();
    for (int i = 0; i < leaks.size() && matched < MAX_MATCHED; i++) {
      LeakImage leakImage;
      try {
        leakImage = new LeakImage(leaks.get(i));
      } catch (UnusableFile e) {
        unread.add(e);
        continue;
      }
      List<MasterIndex.Match> matches = new ArrayList<>(index.findWhole(leakImage));
      if (matches.stream().noneMatch(match -> match.alignment().isSure())) {
        unsure.add(leaks.get(i));
        if (unsure.size() <= MAX_SEARCHED) {
          matches.addAll(index.findMoved(leakImage));
        }
      }
      record(leakImage, matches);
    }
    if (!unread.isEmpty()) {
      if (unread.size() == leaks.size()) {
        throw unread.get(0);
      }
      notes.add(
          "Files passed over as unreadable: "
              + unread.size()
              + ". The first is "
              + unread.get(0).getMessage()
              + ".");
    }
    if (matched == MAX_MATCHED && leaks.size() > MAX_MATCHED) {
      notes.add(
          "The search stopped at "
              + MAX_MATCHED
              + " matching images; trace later ones separately.");
    }
    if (unsure.size() > MAX_SEARCHED) {
      notes.add(
          "From "
              + Malformed.quote(unsure.get(MAX_SEARCHED).name())
              + " on, files were not searched for crops or turns; trace those separately.");
    }
  }

  /** Keeps the best alignment with each picture. */
  private void record(LeakImage leakImage, List<MasterIndex.Match> matches) throws IOException {
    matched += matches.isEmpty() ? 0 : 1;
    matches.sort(Comparator.comparingDouble(match -> -match.alignment().correlation()));
    Set<Hash> seen = new HashSet<>();
    for (MasterIndex.Match match : matches) {
      MasterIndex.Picture picture = match.picture();
      if (seen.add(picture.content())) {
        ReferenceImage reference = picture.reference();
        Finding finding =
            findings.computeIfAbsent(
                picture.content(),
                content -> new Finding(picture, reference.band, new float[reference.band.size()]));
        Band.add(
            finding.residual, 1, Residual.of(reference, leakImage, match.alignment().warp(), psnr));
      }
    }
  }

  /**
   * One test for each picture received, and one for all together: their patterns are independent.
   */
  private void test(Candidate candidate, Scoreboard scores) {
    DoubleStream.Builder chances = DoubleStream.builder();
    Set<Long> received = new LinkedHashSet<>();
    Cosine pooled = new Cosine(0, 0, 0, 0);
    int pictures = 0;
    for (Finding finding : findings.values()) {
      List<Long> own =
          finding.picture.datasets().stream().filter(candidate.received()::test).toList();
      if (!own.isEmpty()) {
        received.addAll(own);
        Cosine one =
            Cosine.of(
                finding.residual, finding.band.pattern(candidate.key(), finding.picture.content()));
        chances.add(one.logChance());
        pooled = pooled.plus(one);
        pictures++;
      }
    }
    if (pictures > 1) {
      chances.add(pooled.logChance());
    }
    if (pictures > 0) {
      scores.add(candidate.id(), List.copyOf(received), chances.build().toArray());
    }
  }

  private record Cosine(double product, double residuals, double patterns, long dimensions) {
    static Cosine of(float[] residual, float[] pattern) {
      return new Cosine(
          Band.dot(residual, pattern),
          Band.dot(residual, residual),
          Band.dot(pattern, pattern),
          pattern.length);
    }

    Cosine plus(Cosine other) {
      return new Cosine(
          product + other.product,
          residuals + other.residuals,
          patterns + other.patterns,
          dimensions + other.dimensions);
    }

    double logChance() {
      return Chance.logOfCosine(product / Math.sqrt(residuals * patterns), dimensions);
    }
  }
}
