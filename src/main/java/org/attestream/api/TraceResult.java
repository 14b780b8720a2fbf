package org.attestream.api;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.attestream.record.Address;
import org.attestream.record.RecordId;

/**
 * Whose copy a leak came from, if anyone's.
 *
 * @param accused those whose copy leaked, best first; often empty
 * @param ranking each address that received a matching dataset, with the score of its best key,
 *     best first; a rank accuses nobody
 * @param bound the chance that anyone innocent is accused is at most this
 * @param threshold the lowest score that accuses
 * @param exactCopy whether the leak is, byte for byte, a delivered file
 * @param verdict the finding, in a sentence
 * @param receipts the receipts of the accused consumers' matching deliveries
 */
public record TraceResult(
    List<Address> accused,
    List<Suspect> ranking,
    double bound,
    double threshold,
    boolean exactCopy,
    Matched matched,
    String verdict,
    List<String> notes,
    List<JsonNode> receipts) {
  /**
   * One consumer's result.
   *
   * @param score in standard deviations of an innocent consumer's score
   * @param log10Chance bounds the chance that any innocent consumer scores as high
   */
  public record Suspect(
      Address consumer, double score, double log10Chance, List<RecordId> deliveries) {}

  /** How much of the leak was found, counted in {@code unit}, and in which datasets. */
  public record Matched(String unit, long found, long total, List<RecordId> datasets) {}
}
