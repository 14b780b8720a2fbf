package org.attestream.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.attestream.TestServer;
import org.attestream.access.Tokens;
import org.attestream.record.FeedName;
import org.attestream.rules.Code;
import org.junit.jupiter.api.Test;

/** Calls every route with every role and with none. The published description states the rules. */
class RouteAccessIT {
  @Test
  void everyRouteAdmitsExactlyTheRolesThatItStates() {
    try (TestServer server = TestServer.start()) {
      Http anyone = new Http(server.uri(), null);
      JsonNode paths = anyone.get("/v1/openapi.json").json().get("paths");
      Party party = Party.signIn(server);
      Map<String, Http> callers =
          Map.of(
              "none",
              anyone,
              "unknown",
              new Http(server.uri(), Tokens.generate()),
              "provider",
              new Http(server.uri(), server.providerToken()),
              "auditor",
              new Http(server.uri(), server.auditorToken()),
              "party",
              party.http());
      assertThat(Route.all()).hasSizeGreaterThan(30);
      for (Route route : Route.all()) {
        List<String> stated = new ArrayList<>();
        String verb = route.method().replace("HEAD", "GET").toLowerCase(Locale.ROOT);
        paths
            .path(route.template())
            .path(verb)
            .path("x-roles")
            .forEach(role -> stated.add(role.asText()));
        assertThat(stated).as("the stated rule of %s", route).isNotEmpty();
        String path = route.path(new FeedName("absent"), party.address(), "987654");
        callers.forEach(
            (role, http) -> {
              Http.Reply reply = http.send(route.method(), path, new byte[0]);
              String what = route + " as " + role + ": " + reply.text();
              if (stated.contains("public") || stated.contains(role)) {
                assertThat(reply.status()).as(what).isNotIn(401, 405, 500);
                // An answer to HEAD has no body to name its cause.
                assertThat(
                        reply.status() == 403
                            && !(route.method().equals("HEAD") ? http.get(path) : reply)
                                .text()
                                .contains("unknown-stream"))
                    .as(what)
                    .isFalse();
                assertThat(reply.status() == 404 && reply.text().contains("there is no route"))
                    .as(what)
                    .isFalse();
              } else {
                Code code =
                    role.equals("none") || role.equals("unknown")
                        ? Code.UNAUTHENTICATED
                        : Code.FORBIDDEN;
                assertThat(reply.status()).as(what).isEqualTo(code.status());
                if (!route.method().equals("HEAD")) {
                  reply.refused(code);
                }
              }
            });
      }
    }
  }
}
