package org.attestream.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import org.attestream.record.RecordId;
import org.attestream.rules.Owed;
import org.attestream.rules.Refusal;
import org.jspecify.annotations.Nullable;

/**
 * An RFC 9457 problem.
 *
 * @param code the stable name of the cause
 * @param delivery the delivery that is owed a report, when the gate refuses for that
 * @param deadline when that report is or was due
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Problem(
    String type,
    String title,
    int status,
    String code,
    String detail,
    @Nullable RecordId delivery,
    @Nullable Long deadline) {
  public static Problem of(Refusal refusal) {
    String code = refusal.code().toString();
    String title = Character.toUpperCase(code.charAt(0)) + code.substring(1).replace('-', ' ');
    return new Problem(
        "urn:attestream:problem:" + code,
        title,
        refusal.code().status(),
        code,
        refusal.getMessage(),
        refusal.owed().map(Owed::delivery).orElse(null),
        refusal.owed().map(Owed::deadline).orElse(null));
  }
}
