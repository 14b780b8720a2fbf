package org.attestream.http;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Put;
import java.io.IOException;
import org.attestream.access.Role;
import org.attestream.distribution.Streams;
import org.attestream.ledger.Ledger;
import org.attestream.ledger.Standings;
import org.attestream.record.Address;
import org.attestream.record.Closure;
import org.attestream.record.FeedName;
import org.attestream.record.Reinstatement;
import org.attestream.record.StreamKey;
import org.attestream.record.Suspension;
import org.attestream.record.Terms;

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

  private static StreamKey key(String feed, String consumer) {
    return new StreamKey(new FeedName(feed), Address.parse(consumer));
  }

  @Put(STREAM)
  @Allow(Role.PROVIDER)
  HttpResponse<byte[]> setTerms(Call call, @PathVariable String feed, @PathVariable String consumer)
      throws IOException {
    return Answers.appended(
        streams.setTerms(call.json(fields -> Terms.read(key(feed, consumer), fields))));
  }

  @Post(STREAM + "/suspension")
  @Allow(Role.PROVIDER)
  HttpResponse<byte[]> suspend(@PathVariable String feed, @PathVariable String consumer) {
    return Answers.appended(ledger.append(new Suspension(key(feed, consumer), null)));
  }

  @Post(STREAM + "/reinstatement")
  @Allow(Role.PROVIDER)
  HttpResponse<byte[]> reinstate(@PathVariable String feed, @PathVariable String consumer) {
    return Answers.appended(ledger.append(new Reinstatement(key(feed, consumer))));
  }

  @Post(STREAM + "/closure")
  @Allow(Role.PROVIDER)
  HttpResponse<byte[]> end(@PathVariable String feed, @PathVariable String consumer) {
    return Answers.appended(ledger.append(new Closure(key(feed, consumer))));
  }

  @Get("/streams")
  @Allow({Role.PROVIDER, Role.AUDITOR, Role.PARTY})
  HttpResponse<byte[]> list(Call call) {
    return Answers.json(
        standings.streams(call.parameter("feed", FeedName::new), call.consumer(), call.paging()));
  }

  @Get("/usage")
  @Allow({Role.PROVIDER, Role.AUDITOR, Role.PARTY})
  HttpResponse<byte[]> usage(Call call) {
    return Answers.json(
        standings.usage(call.parameter("feed", FeedName::new), call.consumer(), call.paging()));
  }
}
