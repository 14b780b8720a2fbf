package org.attestream.http;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import org.attestream.access.Role;
import org.attestream.anchor.AnchoredReceipts;
import org.attestream.ledger.Records;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Kind;
import org.attestream.record.RecordId;

/** Receipts, lookups and lineage. */
@Api
@Controller("/v1/records")
final class RecordController {
  private final Records records;
  private final AnchoredReceipts receipts;

  RecordController(Records records, AnchoredReceipts receipts) {
    this.records = records;
    this.receipts = receipts;
  }

  @Get
  @Allow({Role.PROVIDER, Role.AUDITOR, Role.PARTY})
  HttpResponse<byte[]> list(Call call) {
    Records.Filter filter =
        new Records.Filter(
            call.parameter("hash", RecordController::hash),
            call.parameter("kind", Kind::parse),
            call.parameter("feed", FeedName::new));
    return Answers.json(records.list(filter, call.caller().party(), call.paging()));
  }

  /** Also as {@code sha256sum} prints it. */
  private static Hash hash(String text) {
    return Hash.parse(text.startsWith("0x") ? text : "0x" + text);
  }

  @Get("/{id}")
  @Allow({Role.PROVIDER, Role.AUDITOR, Role.PARTY})
  HttpResponse<byte[]> receipt(Call call, @PathVariable String id) {
    RecordId record = RecordId.parse(id);
    records.requireReadable(record, call.caller().party());
    return Answers.receipt(receipts.of(record));
  }

  @Get("/{id}/ancestry")
  @Allow({Role.PROVIDER, Role.AUDITOR, Role.PARTY})
  HttpResponse<byte[]> ancestry(Call call, @PathVariable String id) {
    return Answers.json(records.ancestry(RecordId.parse(id), call.caller().party(), call.paging()));
  }

  @Get("/{id}/descendants")
  @Allow({Role.PROVIDER, Role.AUDITOR, Role.PARTY})
  HttpResponse<byte[]> descendants(Call call, @PathVariable String id) {
    return Answers.json(
        records.descendants(RecordId.parse(id), call.caller().party(), call.paging()));
  }
}
