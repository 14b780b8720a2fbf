package org.attestream.http.routes;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import java.io.IOException;
import org.attestream.access.Caller;
import org.attestream.access.Role;
import org.attestream.distribution.Transfers;
import org.attestream.http.Allow;
import org.attestream.http.internal.Answers;
import org.attestream.http.internal.admission.Api;
import org.attestream.http.internal.admission.JsonBody;
import org.attestream.http.internal.binding.Signed;
import org.attestream.ledger.Paging;
import org.attestream.record.Hash;
import org.attestream.record.Transfer;

/** Passing a derivative from its creator to a recipient. */
@Api
@Controller("/v1/transfers")
final class TransferController {
  private final Transfers transfers;

  TransferController(Transfers transfers) {
    this.transfers = transfers;
  }

  @Post
  @Allow(Role.PARTY)
  HttpResponse<byte[]> offer(Caller caller, JsonBody body) throws IOException {
    Signed<Transfer> signed = Signed.read(body, Transfer::read);
    caller.requireSelf(signed.statement().creator(), "creator");
    return Answers.json(transfers.offer(signed.statement(), signed.signature()));
  }

  @Get
  @Allow(Role.PARTY)
  HttpResponse<byte[]> list(Caller caller, Paging paging) {
    return Answers.json(transfers.list(caller.address(), paging));
  }

  @Get("/{id}")
  @Allow(Role.PARTY)
  HttpResponse<byte[]> get(Caller caller, @PathVariable Hash id) {
    return Answers.json(transfers.get(id, caller.address()));
  }

  @Post("/{id}/acceptance")
  @Allow(Role.PARTY)
  HttpResponse<byte[]> accept(Caller caller, @PathVariable Hash id, JsonBody body)
      throws IOException {
    return Answers.appended(transfers.accept(id, caller.address(), body.read(Signed::signature)));
  }
}
