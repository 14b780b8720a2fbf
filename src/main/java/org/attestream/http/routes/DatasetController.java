package org.attestream.http.routes;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import java.io.IOException;
import org.attestream.access.Caller;
import org.attestream.access.Role;
import org.attestream.distribution.Withdrawals;
import org.attestream.http.Allow;
import org.attestream.http.internal.Answers;
import org.attestream.http.internal.admission.Api;
import org.attestream.http.internal.admission.JsonBody;
import org.attestream.ledger.Datasets;
import org.attestream.ledger.Paging;
import org.attestream.record.FeedName;
import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;

/** Listing datasets, and taking them back. */
@Api
@Controller("/v1")
final class DatasetController {
  private record Request(boolean credit, @Nullable String reason) {}

  private final Datasets datasets;
  private final Withdrawals withdrawals;

  DatasetController(Datasets datasets, Withdrawals withdrawals) {
    this.datasets = datasets;
    this.withdrawals = withdrawals;
  }

  @Get("/feeds/{feed}/datasets")
  @Allow({Role.PROVIDER, Role.AUDITOR, Role.PARTY})
  HttpResponse<byte[]> list(Caller caller, @PathVariable FeedName feed, Paging paging) {
    return Answers.json(datasets.list(feed, caller.party(), paging));
  }

  @Post("/records/{id}/withdrawal")
  @Allow(Role.PROVIDER)
  HttpResponse<byte[]> withdraw(@PathVariable RecordId id, JsonBody body) throws IOException {
    Request request =
        body.readIfAny(fields -> new Request(fields.flag("credit"), fields.optionalText("reason")));
    Withdrawals.Withdrawn withdrawn = withdrawals.withdraw(id, request.credit, request.reason);
    return Answers.appended(withdrawn.appended(), Answers.json(withdrawn.result()));
  }
}
