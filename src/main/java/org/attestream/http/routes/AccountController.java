package org.attestream.http.routes;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import java.io.IOException;
import java.util.Optional;
import org.attestream.access.Role;
import org.attestream.access.Tokens;
import org.attestream.billing.Credits;
import org.attestream.distribution.Moves;
import org.attestream.http.Allow;
import org.attestream.http.internal.Answers;
import org.attestream.http.internal.admission.Api;
import org.attestream.http.internal.admission.JsonBody;
import org.attestream.ledger.Appended;
import org.attestream.record.Move;
import org.attestream.record.RecordId;

/** What concerns a party across its streams: credits, and moves to a new key. */
@Api
@Controller("/v1")
final class AccountController {
  private final Credits credits;
  private final Moves moves;
  private final Tokens tokens;

  AccountController(Credits credits, Moves moves, Tokens tokens) {
    this.credits = credits;
    this.moves = moves;
    this.tokens = tokens;
  }

  @Post("/records/{id}/credit")
  @Allow(Role.PROVIDER)
  HttpResponse<byte[]> credit(@PathVariable RecordId id, JsonBody body) throws IOException {
    Optional<String> reason =
        body.readIfAny(fields -> Optional.ofNullable(fields.optionalText("reason")));
    return Answers.appended(credits.credit(id, reason.orElse(null)));
  }

  @Post("/moves")
  @Allow(Role.PROVIDER)
  HttpResponse<byte[]> move(JsonBody body) throws IOException {
    Move move = body.read(Move::read);
    Appended appended = moves.move(move);
    tokens.forget(move.statement().former());
    return Answers.appended(appended);
  }
}
