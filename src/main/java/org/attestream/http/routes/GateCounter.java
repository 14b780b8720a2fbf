package org.attestream.http.routes;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.annotation.ResponseFilter;
import io.micronaut.http.annotation.ServerFilter;
import org.attestream.http.Metrics;
import org.attestream.record.Json;

/**
 * Counts the gate's decisions from the answers, since it refuses at the offer or at the consent.
 */
@ServerFilter({"/v1/feeds/*/offers", "/v1/deliveries"})
final class GateCounter {
  private final Metrics metrics;

  GateCounter(Metrics metrics) {
    this.metrics = metrics;
  }

  @ResponseFilter
  void count(HttpResponse<?> response) {
    if (response.code() == HttpStatus.CREATED.getCode()) {
      metrics.outcome(Metrics.ADMIT);
    } else if (response.code() >= HttpStatus.BAD_REQUEST.getCode()
        && response.body() instanceof byte[] problem) {
      metrics.outcome(Json.parse(problem).path("code").asText());
    }
  }
}
