package org.attestream.http;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import java.io.IOException;
import org.attestream.access.Role;
import org.attestream.distribution.Transfers;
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
  HttpResponse<byte[]> offer(Call call) throws IOException {
    Signed<Transfer> signed = Signed.read(call, Transfer::read);
    call.requireCaller(signed.statement().creator(), "creator");
    return Answers.json(transfers.offer(signed.statement(), signed.signature()));
  }

  @Get
  @Allow(Role.PARTY)
  HttpResponse<byte[]> list(Call call) {
    return Answers.json(transfers.list(call.caller().address(), call.paging()));
  }

  @Get("/{id}")
  @Allow(Role.PARTY)
  HttpResponse<byte[]> get(Call call, @PathVariable String id) {
    return Answers.json(transfers.get(Hash.parse(id), call.caller().address()));
  }

  @Post("/{id}/acceptance")
  @Allow(Role.PARTY)
  HttpResponse<byte[]> accept(Call call, @PathVariable String id) throws IOException {
    return Answers.appended(
        transfers.accept(Hash.parse(id), call.caller().address(), call.json(Signed::signature)));
  }
}
