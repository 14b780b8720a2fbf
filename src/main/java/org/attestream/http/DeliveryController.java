package org.attestream.http;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.server.types.files.SystemFile;
import java.io.IOException;
import java.nio.file.Path;
import org.attestream.access.Role;
import org.attestream.distribution.Deliveries;
import org.attestream.ledger.Ledger;
import org.attestream.record.Consent;
import org.attestream.record.Derivative;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.RecordId;
import org.attestream.record.Report;
import org.attestream.record.StreamKey;

/** Sealed delivery, and the reports that keep a stream flowing. */
@Api
@Controller("/v1")
final class DeliveryController {
  private final Ledger ledger;
  private final Deliveries deliveries;

  DeliveryController(Ledger ledger, Deliveries deliveries) {
    this.ledger = ledger;
    this.deliveries = deliveries;
  }

  @Post("/feeds/{feed}/offers")
  @Allow(Role.PARTY)
  HttpResponse<byte[]> offer(Call call, @PathVariable String feed) throws IOException {
    return Answers.json(
        deliveries.offer(new StreamKey(new FeedName(feed), call.caller().address())));
  }

  @Get("/offers/{sealedHash}/file")
  @Allow(Role.PARTY)
  HttpResponse<SystemFile> offeredFile(Call call, @PathVariable String sealedHash) {
    return sealed(deliveries.offeredFile(call.caller().address(), Hash.parse(sealedHash)));
  }

  @Get("/records/{id}/file")
  @Allow(Role.PARTY)
  HttpResponse<SystemFile> deliveredFile(Call call, @PathVariable String id) {
    return sealed(deliveries.deliveredFile(call.caller().address(), RecordId.parse(id)));
  }

  private static HttpResponse<SystemFile> sealed(Path file) {
    return HttpResponse.ok(new SystemFile(file.toFile(), MediaType.APPLICATION_OCTET_STREAM_TYPE))
        .contentType(MediaType.APPLICATION_OCTET_STREAM_TYPE)
        .header("Cache-Control", "no-store");
  }

  @Post("/deliveries")
  @Allow(Role.PARTY)
  HttpResponse<byte[]> consent(Call call) throws IOException {
    Signed<Consent> signed = Signed.read(call, Consent::read);
    call.requireCaller(signed.statement().consumer(), "consumer");
    return Answers.appended(deliveries.consent(signed.statement(), signed.signature()));
  }

  @Post("/derivatives")
  @Allow(Role.PARTY)
  HttpResponse<byte[]> report(Call call) throws IOException {
    Signed<Report> signed = Signed.read(call, Report::read);
    call.requireCaller(signed.statement().creator(), "creator");
    return Answers.appended(ledger.append(new Derivative(signed.statement(), signed.signature())));
  }
}
