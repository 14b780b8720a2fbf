package org.attestream.http.internal.admission;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.annotation.RequestFilter;
import io.micronaut.http.annotation.ServerFilter;
import io.micronaut.web.router.RouteAttributes;
import io.micronaut.web.router.RouteInfo;
import jakarta.inject.Named;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import org.attestream.access.Caller;
import org.attestream.access.Role;
import org.attestream.access.Tokens;
import org.attestream.http.Allow;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;

/** Lets a request reach its route only if its token has a role that the route allows. */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
public final class AccessFilter {
  public static final String CALLER = "attestream.caller";
  private static final String BEARER = "Bearer ";

  private final Tokens tokens;
  private final ExecutorService blocking;

  AccessFilter(Tokens tokens, @Named(RequestThreads.GENERAL) ExecutorService blocking) {
    this.tokens = tokens;
    this.blocking = blocking;
  }

  @RequestFilter
  CompletableFuture<HttpRequest<?>> check(HttpRequest<?> request) {
    Optional<RouteInfo<?>> route = RouteAttributes.getRouteInfo(request);
    if (route.isEmpty()) {
      return CompletableFuture.completedFuture(request);
    }
    List<Role> allowed =
        List.of(route.get().getAnnotationMetadata().enumValues(Allow.class, Role.class));
    if (allowed.contains(Role.PUBLIC)) {
      return CompletableFuture.completedFuture(request);
    }
    String header = request.getHeaders().get("Authorization");
    if (header == null || !header.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
      throw new Refusal(
          Code.UNAUTHENTICATED,
          "this route needs a token: send Authorization: Bearer and the provider's or an auditor's"
              + " token, or the one from signing in");
    }
    String token = header.substring(BEARER.length()).strip();
    Optional<Caller> known = tokens.recall(token);
    if (known.isPresent()) {
      return CompletableFuture.completedFuture(admit(request, allowed, known));
    }
    return CompletableFuture.supplyAsync(
        () -> admit(request, allowed, tokens.lookUp(token)), blocking);
  }

  private static HttpRequest<?> admit(
      HttpRequest<?> request, List<Role> allowed, Optional<Caller> found) {
    Caller caller =
        found.orElseThrow(
            () ->
                new Refusal(
                    Code.UNAUTHENTICATED,
                    "the token is unknown, expired or revoked; sign in again, or ask the provider"
                        + " for a new one"));
    if (!allowed.contains(caller.role())) {
      throw new Refusal(
          Code.FORBIDDEN,
          "this route is for the roles "
              + allowed
              + ", and the token has the role "
              + caller.role());
    }
    request.setAttribute(CALLER, caller);
    return request;
  }
}
