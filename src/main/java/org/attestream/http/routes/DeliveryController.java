package org.attestream.http.routes;

import static java.util.Objects.requireNonNull;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import java.io.IOException;
import org.attestream.access.Caller;
import org.attestream.access.Role;
import org.attestream.distribution.Deliveries;
import org.attestream.distribution.Offers;
import org.attestream.http.Allow;
import org.attestream.http.internal.Answers;
import org.attestream.http.internal.admission.Api;
import org.attestream.http.internal.admission.JsonBody;
import org.attestream.http.internal.binding.Parameters.ClientVersion;
import org.attestream.http.internal.binding.Signed;
import org.attestream.record.Consent;
import org.attestream.record.FeedName;
import org.attestream.record.StreamKey;

/** The offer, and the consent that releases its key. */
@Api
@Controller("/v1")
final class DeliveryController {
  private final Offers offers;
  private final Deliveries deliveries;

  DeliveryController(Offers offers, Deliveries deliveries) {
    this.offers = offers;
    this.deliveries = deliveries;
  }

  @Post("/feeds/{feed}/offers")
  @Allow(Role.PARTY)
  HttpResponse<byte[]> offer(Caller caller, @PathVariable FeedName feed, ClientVersion client)
      throws IOException {
    Offers.Outcome outcome = offers.offer(new StreamKey(feed, caller.address()), client.value());
    return outcome.offer() != null
        ? Answers.json(outcome.offer())
        : Answers.json(requireNonNull(outcome.progress())).status(HttpStatus.ACCEPTED);
  }

  @Post("/deliveries")
  @Allow(Role.PARTY)
  HttpResponse<byte[]> consent(Caller caller, JsonBody body) throws IOException {
    Signed<Consent> signed = Signed.read(body, Consent::read);
    caller.requireSelf(signed.statement().consumer(), "consumer");
    return Answers.appended(deliveries.consent(signed.statement(), signed.signature()));
  }
}
