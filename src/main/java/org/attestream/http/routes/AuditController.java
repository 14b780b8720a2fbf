package org.attestream.http.routes;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.QueryValue;
import org.attestream.access.Role;
import org.attestream.http.Allow;
import org.attestream.http.internal.Answers;
import org.attestream.http.internal.admission.Api;
import org.attestream.ledger.Ledger;
import org.attestream.ledger.LogReader;
import org.attestream.merkle.Tile;
import org.attestream.record.Malformed;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.jspecify.annotations.Nullable;

/** What it takes to check the log from outside: its entries, tiles and consistency proofs. */
@Api
@Controller
final class AuditController {
  private final LogReader log;

  AuditController(Ledger ledger) {
    this.log = ledger.reader();
  }

  @Get("/v1/entries")
  @Allow({Role.PROVIDER, Role.AUDITOR})
  HttpResponse<byte[]> entries(
      @QueryValue @Nullable String from, @QueryValue @Nullable String limit) {
    byte[] lines =
        log.entries(
            from == null ? 0 : number("from", from, 0),
            limit == null ? LogReader.MAX_ENTRIES : number("limit", limit, 1));
    return HttpResponse.ok(lines)
        .contentType("application/jsonl")
        .header("Cache-Control", "no-store");
  }

  @Get("/v1/consistency")
  @Allow({Role.PROVIDER, Role.AUDITOR, Role.PARTY})
  HttpResponse<byte[]> consistency(
      @QueryValue @Nullable String from, @QueryValue @Nullable String to) {
    long older = number("from", from, 1);
    return Answers.json(log.consistency(older, number("to", to, older)));
  }

  private static long number(String name, @Nullable String text, long least) {
    if (text == null) {
      throw new Malformed(name + " is missing: give two sizes, as ?from=3&to=7");
    }
    if (!text.matches("[0-9]{1,18}") || Long.parseLong(text) < least) {
      throw new Malformed(
          name + " must be a whole number of at least " + least + ", not " + Malformed.quote(text));
    }
    return Long.parseLong(text);
  }

  @Get("/log/tile/{+path}")
  @Allow(Role.PUBLIC)
  HttpResponse<byte[]> tile(@PathVariable String path) {
    Tile tile =
        Tile.parse(path)
            .orElseThrow(
                () ->
                    new Refusal(
                        Code.NOT_FOUND,
                        Malformed.quote(path)
                            + " is not a hash tile, such as 0/x001/234 or 1/000.p/17. Entry bundles"
                            + " are not served, as entries are not public"));
    return HttpResponse.ok(log.tile(tile))
        .contentType(MediaType.APPLICATION_OCTET_STREAM_TYPE)
        .header("Cache-Control", "public, max-age=31536000, immutable");
  }
}
