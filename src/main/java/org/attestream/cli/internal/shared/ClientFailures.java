package org.attestream.cli.internal.shared;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.attestream.api.ApiJson;
import org.attestream.client.Diverged;
import org.attestream.client.Refused;
import org.attestream.client.TermsChanged;
import org.attestream.client.Unreachable;
import org.attestream.client.Untrustworthy;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Failure;
import org.attestream.record.Json;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;

/** Gives each of the client's errors its exit code. */
public final class ClientFailures {
  private ClientFailures() {}

  public static Throwable translate(Throwable error) {
    if (error instanceof Refused refused) {
      ObjectNode json = ApiJson.MAPPER.valueToTree(refused.problem());
      if (refused.is(Code.REPORT_OWED)) {
        json.put(
            "detail",
            refused.getMessage()
                + ": attestream report FILE --used "
                + refused.problem().delivery());
      }
      return new Failure(refused.is(Code.MALFORMED) ? Exit.UNDECIDED : Exit.REFUSED, json);
    }
    if (error instanceof TermsChanged changed) {
      String detail =
          "the terms have changed from \"%s\" to \"%s\", so nothing was signed; to agree, add --accept-terms %s"
              .formatted(
                  Wording.terms(changed.agreed()), Wording.terms(changed.offered()), changed.id());
      return new Failure(
          Exit.REFUSED,
          Json.object()
              .put("code", "terms-changed")
              .put("detail", detail)
              .put("terms", changed.id().value()));
    }
    if (error instanceof Diverged diverged) {
      ObjectNode json =
          Json.object()
              .put("code", "diverged")
              .put("detail", diverged.getMessage())
              .put("remembered", diverged.remembered().toString())
              .put("shown", diverged.shown().toString());
      diverged.receipt().ifPresent(receipt -> json.set("receipt", receipt.toJson()));
      return new Failure(Exit.REFUSED, json);
    }
    if (error instanceof Untrustworthy untrustworthy) {
      return new Failure(Exit.REFUSED, "untrustworthy", untrustworthy.getMessage());
    }
    if (error instanceof Refusal refusal) {
      return new Failure(Exit.REFUSED, refusal.code().toString(), refusal.getMessage());
    }
    if (error instanceof Unreachable unreachable) {
      return new Failure(Exit.UNDECIDED, "unreachable", unreachable.getMessage());
    }
    return error;
  }
}
