package org.attestream.http;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import org.attestream.access.Role;
import org.attestream.ledger.Ledger;
import org.attestream.ledger.LogReader;
import org.attestream.merkle.Tile;
import org.attestream.record.Malformed;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;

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
  HttpResponse<byte[]> entries(Call call) {
    byte[] lines =
        log.entries(
            call.number("from", 0).orElse(0),
            call.number("limit", 1).orElse(LogReader.MAX_ENTRIES));
    return HttpResponse.ok(lines)
        .contentType("application/jsonl")
        .header("Cache-Control", "no-store");
  }

  @Get("/v1/consistency")
  @Allow({Role.PROVIDER, Role.AUDITOR, Role.PARTY})
  HttpResponse<byte[]> consistency(Call call) {
    long from = size(call, "from", 1);
    return Answers.json(log.consistency(from, size(call, "to", from)));
  }

  private static long size(Call call, String name, long least) {
    return call.number(name, least)
        .orElseThrow(() -> new Malformed(name + " is missing: give two sizes, as ?from=3&to=7"));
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
