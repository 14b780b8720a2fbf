package org.attestream.http.routes;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Produces;
import jakarta.inject.Named;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import org.attestream.access.Caller;
import org.attestream.access.Role;
import org.attestream.http.Allow;
import org.attestream.http.internal.Answers;
import org.attestream.http.internal.admission.JsonBody;
import org.attestream.http.internal.admission.RequestThreads;
import org.attestream.http.internal.binding.Connection;
import org.attestream.http.internal.binding.Signed;
import org.attestream.ledger.Appended;
import org.attestream.ledger.Ledger;
import org.attestream.record.Derivative;
import org.attestream.record.Report;

/**
 * Reports, which keep a stream flowing. A report needs no query before it is queued, so unlike the
 * other routes this one stays on the event loop, and holds no thread while it waits for its commit.
 */
@Controller("/v1/derivatives")
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
final class ReportController {
  private final Ledger ledger;
  private final ExecutorService blocking;

  ReportController(Ledger ledger, @Named(RequestThreads.GENERAL) ExecutorService blocking) {
    this.ledger = ledger;
    this.blocking = blocking;
  }

  @Post
  @Allow(Role.PARTY)
  CompletableFuture<HttpResponse<byte[]>> report(
      Caller caller, JsonBody body, Connection connection) {
    CompletableFuture<Appended> appended =
        body.hasArrived()
            ? ledger.appendAsync(read(caller, body), connection.eventLoop(), blocking)
            : CompletableFuture.supplyAsync(() -> ledger.append(read(caller, body)), blocking);
    return appended.thenApply(Answers::appended);
  }

  private static Derivative read(Caller caller, JsonBody body) {
    try {
      Signed<Report> signed = Signed.read(body, Report::read);
      caller.requireSelf(signed.statement().creator(), "creator");
      return new Derivative(signed.statement(), signed.signature());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
