package org.attestream.http.internal.admission;

import io.micronaut.core.annotation.Order;
import io.micronaut.core.order.Ordered;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.annotation.ResponseFilter;
import io.micronaut.http.annotation.ServerFilter;
import org.attestream.http.internal.Problems;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;

/**
 * Micronaut keeps other sites' pages from calling a server on localhost, with a bare 403. This adds
 * the reason.
 */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
@Order(Ordered.HIGHEST_PRECEDENCE)
final class ForeignOrigin {
  @ResponseFilter
  HttpResponse<?> explain(HttpResponse<?> response) {
    if (response.code() != HttpStatus.FORBIDDEN.getCode() || response.getBody().isPresent()) {
      return response;
    }
    return Problems.response(
        new Refusal(
            Code.FORBIDDEN,
            "a page of another site may not call a server on localhost; send no Origin header, or"
                + " have your proxy pass on the Host header"));
  }
}
