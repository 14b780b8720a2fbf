package org.attestream.http.routes;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Put;
import io.micronaut.http.annotation.QueryValue;
import java.io.IOException;
import org.attestream.access.Role;
import org.attestream.distribution.Streams;
import org.attestream.http.Allow;
import org.attestream.http.internal.Answers;
import org.attestream.http.internal.admission.Api;
import org.attestream.http.internal.admission.JsonBody;
import org.attestream.http.internal.binding.Parameters.ConsumerFilter;
import org.attestream.ledger.Ledger;
import org.attestream.ledger.Paging;
import org.attestream.ledger.Standings;
import org.attestream.record.Address;
import org.attestream.record.Closure;
import org.attestream.record.FeedName;
import org.attestream.record.Reinstatement;
import org.attestream.record.StreamKey;
import org.attestream.record.Suspension;
import org.attestream.record.Terms;
import org.jspecify.annotations.Nullable;

/** Streams: their terms, their status and their usage. */
@Api
@Controller("/v1")
final class StreamController {
  private static final String STREAM = "/feeds/{feed}/streams/{consumer}";

  private final Ledger ledger;
  private final Streams streams;
  private final Standings standings;

  StreamController(Ledger ledger, Streams streams, Standings standings) {
    this.ledger = ledger;
    this.streams = streams;
    this.standings = standings;
  }

  /** The path stays text until the body is read, as the body's errors come first. */
  @Put(STREAM)
  @Allow(Role.PROVIDER)
  HttpResponse<byte[]> setTerms(
      JsonBody body, @PathVariable String feed, @PathVariable String consumer) throws IOException {
    return Answers.appended(
        streams.setTerms(
            body.read(
                fields ->
                    Terms.read(
                        new StreamKey(new FeedName(feed), Address.parse(consumer)), fields))));
  }

  @Post(STREAM + "/suspension")
  @Allow(Role.PROVIDER)
  HttpResponse<byte[]> suspend(@PathVariable FeedName feed, @PathVariable Address consumer) {
    return Answers.appended(ledger.append(new Suspension(new StreamKey(feed, consumer), null)));
  }

  @Post(STREAM + "/reinstatement")
  @Allow(Role.PROVIDER)
  HttpResponse<byte[]> reinstate(@PathVariable FeedName feed, @PathVariable Address consumer) {
    return Answers.appended(ledger.append(new Reinstatement(new StreamKey(feed, consumer))));
  }

  @Post(STREAM + "/closure")
  @Allow(Role.PROVIDER)
  HttpResponse<byte[]> end(@PathVariable FeedName feed, @PathVariable Address consumer) {
    return Answers.appended(ledger.append(new Closure(new StreamKey(feed, consumer))));
  }

  @Get("/streams")
  @Allow({Role.PROVIDER, Role.AUDITOR, Role.PARTY})
  HttpResponse<byte[]> list(
      @QueryValue @Nullable FeedName feed, ConsumerFilter consumer, Paging paging) {
    return Answers.json(standings.streams(feed, consumer.address(), paging));
  }

  @Get("/usage")
  @Allow({Role.PROVIDER, Role.AUDITOR, Role.PARTY})
  HttpResponse<byte[]> usage(
      @QueryValue @Nullable FeedName feed, ConsumerFilter consumer, Paging paging) {
    return Answers.json(standings.usage(feed, consumer.address(), paging));
  }
}
