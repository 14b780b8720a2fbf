package org.attestream.http.routes;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import org.attestream.access.Caller;
import org.attestream.access.Role;
import org.attestream.anchor.AnchoredReceipts;
import org.attestream.http.Allow;
import org.attestream.http.internal.Answers;
import org.attestream.http.internal.admission.Api;
import org.attestream.http.internal.binding.Parameters.ClientVersion;
import org.attestream.ledger.Paging;
import org.attestream.ledger.Records;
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
  HttpResponse<byte[]> list(
      Caller caller, Records.Filter filter, Paging paging, ClientVersion client) {
    return Answers.json(records.list(filter, caller.party(), paging, client.value()));
  }

  @Get("/{id}")
  @Allow({Role.PROVIDER, Role.AUDITOR, Role.PARTY})
  HttpResponse<byte[]> receipt(Caller caller, @PathVariable RecordId id) {
    records.requireReadable(id, caller.party());
    return Answers.receipt(receipts.of(id));
  }

  @Get("/{id}/ancestry")
  @Allow({Role.PROVIDER, Role.AUDITOR, Role.PARTY})
  HttpResponse<byte[]> ancestry(Caller caller, @PathVariable RecordId id, Paging paging) {
    return Answers.json(records.ancestry(id, caller.party(), paging));
  }

  @Get("/{id}/descendants")
  @Allow({Role.PROVIDER, Role.AUDITOR, Role.PARTY})
  HttpResponse<byte[]> descendants(Caller caller, @PathVariable RecordId id, Paging paging) {
    return Answers.json(records.descendants(id, caller.party(), paging));
  }
}
