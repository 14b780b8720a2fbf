package org.attestream.http.routes;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import java.io.IOException;
import java.time.Duration;
import java.util.Locale;
import org.attestream.access.Role;
import org.attestream.access.Tokens;
import org.attestream.http.Allow;
import org.attestream.http.internal.Answers;
import org.attestream.http.internal.admission.Api;
import org.attestream.http.internal.admission.JsonBody;
import org.attestream.ledger.Paging;
import org.attestream.record.Malformed;

/** The provider's and auditors' tokens. */
@Api
@Controller("/v1/tokens")
final class TokenController {
  private record Wanted(Role role, String label, Duration lifetime) {}

  private final Tokens tokens;

  TokenController(Tokens tokens) {
    this.tokens = tokens;
  }

  @Post
  @Allow(Role.PROVIDER)
  HttpResponse<byte[]> issue(JsonBody body) throws IOException {
    Wanted wanted =
        body.read(
            fields ->
                new Wanted(
                    fields.text("role", TokenController::role),
                    fields.has("label") ? fields.text("label") : "",
                    fields.has("lifetime")
                        ? Duration.ofMillis(fields.integer("lifetime"))
                        : Tokens.DEFAULT_LIFETIME));
    return Answers.json(tokens.issue(wanted.role, wanted.label, wanted.lifetime))
        .status(HttpStatus.CREATED);
  }

  @Get
  @Allow(Role.PROVIDER)
  HttpResponse<byte[]> list(Paging paging) {
    return Answers.json(tokens.list(paging));
  }

  @Post("/{id}/revocation")
  @Allow(Role.PROVIDER)
  HttpResponse<byte[]> revoke(@PathVariable String id) {
    if (!id.matches("[0-9]{1,18}")) {
      throw new Malformed("a token's id is a whole number, which the list of tokens shows");
    }
    return Answers.json(tokens.revoke(Long.parseLong(id)));
  }

  private static Role role(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "provider" -> Role.PROVIDER;
      case "auditor" -> Role.AUDITOR;
      default ->
          throw new Malformed(
              "a token is for the role provider or auditor; a party signs in with its wallet");
    };
  }
}
