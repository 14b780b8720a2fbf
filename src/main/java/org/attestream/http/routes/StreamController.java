package org.attestream.http.routes;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Put;
import io.micronaut.http.annotation.QueryValue;
import java.io.IOException;
import org.attestream.access.Caller;
import org.attestream.access.Role;
import org.attestream.api.Usage;
import org.attestream.distribution.Licences;
import org.attestream.distribution.Streams;
import org.attestream.http.Allow;
import org.attestream.http.internal.Answers;
import org.attestream.http.internal.admission.Api;
import org.attestream.http.internal.admission.JsonBody;
import org.attestream.http.internal.binding.Parameters.ClientVersion;
import org.attestream.http.internal.binding.Parameters.ConsumerFilter;
import org.attestream.http.internal.binding.Signed;
import org.attestream.ledger.Ledger;
import org.attestream.ledger.Paging;
import org.attestream.ledger.Standings;
import org.attestream.record.Address;
import org.attestream.record.Closure;
import org.attestream.record.Decline;
import org.attestream.record.FeedName;
import org.attestream.record.KeyEpoch;
import org.attestream.record.RecordId;
import org.attestream.record.Reinstatement;
import org.attestream.record.Skip;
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
  private final Licences licences;

  StreamController(Ledger ledger, Streams streams, Standings standings, Licences licences) {
    this.licences = licences;
    this.ledger = ledger;
    this.streams = streams;
    this.standings = standings;
  }

  /** The path stays text until the body is read, as the body's errors come first. */
  @Put(STREAM)
  @Allow(Role.PROVIDER)
  HttpResponse<byte[]> setTerms(
      JsonBody body,
      @PathVariable String feed,
      @PathVariable String consumer,
      @QueryValue @Nullable RecordId replaces)
      throws IOException {
    Terms terms =
        body.read(
            fields ->
                Terms.read(new StreamKey(new FeedName(feed), Address.parse(consumer)), fields));
    licences.requireKept(terms);
    return Answers.appended(
        replaces == null ? streams.setTerms(terms) : streams.replaceTerms(replaces, terms));
  }

  @Post(STREAM + "/key-epoch")
  @Allow(Role.PROVIDER)
  HttpResponse<byte[]> startEpoch(@PathVariable FeedName feed, @PathVariable Address consumer) {
    return Answers.appended(ledger.append(new KeyEpoch(new StreamKey(feed, consumer))));
  }

  @Post("/skips")
  @Allow(Role.PARTY)
  HttpResponse<byte[]> skip(Caller caller, JsonBody body) throws IOException {
    Signed<Decline> signed = Signed.read(body, Decline::read);
    caller.requireSelf(signed.statement().consumer(), "consumer");
    return Answers.appended(streams.skip(new Skip(signed.statement(), signed.signature())));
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
      @QueryValue @Nullable FeedName feed,
      ConsumerFilter consumer,
      Paging paging,
      ClientVersion client) {
    return Answers.json(
        client.adapt(standings.usage(feed, consumer.address(), paging), Usage::inVersionOne));
  }
}
