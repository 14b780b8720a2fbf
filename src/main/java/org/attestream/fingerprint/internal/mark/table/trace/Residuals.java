package org.attestream.fingerprint.internal.mark.table.trace;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.attestream.fingerprint.Chance;
import org.attestream.fingerprint.GaussianPattern;
import org.attestream.fingerprint.internal.mark.table.column.Column;

/**
 * What a leak adds to the masters, one number for each different value of each marked column. It is
 * fixed before any key is seen, so its cosine with an innocent pattern has an exact law.
 */
final class Residuals {
  /** Less variation than this, in sigmas squared, is the rounding of doubles. */
  private static final double NO_VARIATION = 1e-12;

  private static final class Site {
    final List<MasterSet> masters = new ArrayList<>(1);
    double weightedSum;
    double weights;
    double weightedSquares;
    double confidence;

    /** What is tested: the mean, centred, and shrunk as far as it is in doubt. */
    double residual;

    boolean isIn(BitSet received) {
      for (MasterSet ofRow : masters) {
        if (ofRow.intersects(received)) {
          return true;
        }
      }
      return false;
    }

    double mean() {
      return weightedSum / weights;
    }
  }

  private final List<Map<Long, Site>> sites = new ArrayList<>();

  Residuals(List<Column> columns, List<Match> rows) {

    for (int c = 0; c < columns.size(); c++) {
      Column column = columns.get(c);
      Map<Long, Site> ofColumn = new LinkedHashMap<>();
      for (Match row : rows) {
        double residual = row.residual(c) / column.sigma();
        if (Double.isFinite(residual) && column.carries(row.original(c)) && row.confidence() > 0) {
          Site site = ofColumn.computeIfAbsent(Column.site(row.original(c)), unused -> new Site());
          site.masters.add(row.masters());
          site.weightedSum += row.confidence() * residual;
          site.weightedSquares += row.confidence() * residual * residual;
          site.weights += row.confidence();
          site.confidence = Math.max(site.confidence, row.confidence());
        }
      }
      weigh(ofColumn.values());
      sites.add(ofColumn);
    }
  }

  /**
   * Repeats of a value share its mark but not the noise that a leaker adds to each row, so their
   * mean is weighted by the inverse of its variance. Weights affect the power, never the bound.
   */
  private static void weigh(Collection<Site> sites) {
    double sum = 0;
    double squares = 0;
    double weights = 0;
    double withinSquares = 0;
    double repeats = 0;
    for (Site site : sites) {
      sum += site.weightedSum;
      squares += site.weightedSquares;
      weights += site.weights;
      withinSquares += site.weightedSquares - site.weightedSum * site.mean();
      repeats += site.weights - site.confidence;
    }
    double centre = sum / weights;
    double ofRow = repeats < 1 ? 0 : Math.max(0, withinSquares / repeats);
    double ofValue = Math.max(1, squares / weights - centre * centre - ofRow);
    for (Site site : sites) {
      double variance = ofValue + ofRow * site.confidence / site.weights;
      // A lone value has weight 1 in every column, so that an untouched leak fits exactly.
      double weight = site.confidence * (ofValue + ofRow) / variance;
      site.residual = weight * (site.mean() - centre);
    }
  }

  int size() {
    return sites.stream().mapToInt(Map::size).sum();
  }

  boolean areAllZero() {
    return sites.stream().flatMap(map -> map.values().stream()).allMatch(s -> s.weightedSum == 0);
  }

  /**
   * The log of the chance that a random key fits as well as these patterns, on the values of the
   * masters received. Each column's mean is taken out of both sides: a shift then changes nothing,
   * at the cost of one dimension.
   */
  double logChance(List<GaussianPattern> patterns, BitSet received) {
    double dot = 0;
    double residualSquares = 0;
    double patternSquares = 0;
    long dimensions = 0;
    for (int c = 0; c < patterns.size(); c++) {
      GaussianPattern pattern = patterns.get(c);
      int count = 0;
      double residualMean = 0;
      double patternMean = 0;
      for (Map.Entry<Long, Site> site : sites.get(c).entrySet()) {
        if (site.getValue().isIn(received)) {
          // Welford's update, which loses no precision to a large mean.
          double r = site.getValue().residual - residualMean;
          double g = pattern.at(site.getKey()) - patternMean;
          double share = count / (count + 1.0);
          count++;
          dot += share * r * g;
          residualSquares += share * r * r;
          patternSquares += share * g * g;
          residualMean += r / count;
          patternMean += g / count;
        }
      }
      dimensions += Math.max(0, count - 1);
    }
    double cosine =
        residualSquares < NO_VARIATION ? 0 : dot / Math.sqrt(residualSquares * patternSquares);
    return Chance.logOfCosine(cosine, dimensions);
  }
}
