package org.attestream.http.routes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import java.io.IOException;
import java.io.InputStream;
import org.attestream.access.Role;
import org.attestream.http.Allow;
import org.attestream.http.internal.Answers;
import org.attestream.http.internal.admission.Api;
import org.attestream.ledger.Ledger;
import org.attestream.record.Upgrade;

/** What anyone may know of the log and the server, and the upgrade. */
@Api
@Controller
final class LogController {
  private final Ledger ledger;

  LogController(Ledger ledger) {
    this.ledger = ledger;
  }

  @Get("/v1/openapi.json")
  @Allow(Role.PUBLIC)
  HttpResponse<byte[]> openApi() throws IOException {
    try (InputStream in = requireNonNull(getClass().getResourceAsStream("/openapi.json"))) {
      return Answers.jsonBytes(in.readAllBytes());
    }
  }

  @Get("/v1/trust")
  @Allow(Role.PUBLIC)
  HttpResponse<byte[]> trust() {
    return Answers.json(ledger.trust().toJson());
  }

  @Get("/v1/version")
  @Allow(Role.PUBLIC)
  HttpResponse<byte[]> version() {
    return Answers.json(ledger.version());
  }

  @Post("/v1/upgrade")
  @Allow(Role.PROVIDER)
  HttpResponse<byte[]> upgrade() {
    return Answers.appended(ledger.append(new Upgrade(Upgrade.LATEST)));
  }

  @Get("/log/checkpoint")
  @Allow(Role.PUBLIC)
  HttpResponse<byte[]> checkpoint() {
    return HttpResponse.ok(ledger.checkpoint().toString().getBytes(UTF_8))
        .contentType("text/plain; charset=utf-8")
        .header("Cache-Control", "no-store");
  }
}
