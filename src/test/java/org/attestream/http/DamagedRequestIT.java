package org.attestream.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.attestream.Damage;
import org.attestream.TestServer;
import org.attestream.access.Role;
import org.attestream.record.Early;
import org.attestream.record.Json;
import org.attestream.record.RecordId;
import org.attestream.record.Transfer;
import org.junit.jupiter.api.Test;

/**
 * Whatever reaches a route from a caller that it allows, the answer is a success or a clear
 * refusal.
 */
class DamagedRequestIT {
  private static final int ROUNDS = 48;
  private static final List<String> NAMES =
      List.of("after", "limit", "from", "to", "feed", "consumer", "hash", "kind", "name", "bound");
  private static final List<String> HEADERS =
      List.of(
          "Host",
          "Content-Type",
          "Accept",
          "Range",
          "If-Range",
          "If-Modified-Since",
          "Idempotency-Key",
          "Cookie",
          "Origin",
          "X-Forwarded-Proto",
          "Accept-Encoding",
          "Authorization");
  private static final List<String> ODD =
      List.of(
          "",
          "0",
          "-1",
          "1",
          "1e-400",
          "NaN",
          "9223372036854775807",
          "999999999999999999",
          "%",
          "%00",
          "%zz",
          "%ff%fe",
          "%ed%a0%80",
          "%0d%0a",
          "..",
          "%2e%2e%2f",
          "'",
          "\"",
          "{",
          "|",
          "\\",
          ";",
          "0x",
          "\u00e9",
          "a/b;q=x",
          "text/plain;charset=none",
          "multipart/form-data",
          "application/x-www-form-urlencoded",
          "bytes=9-1",
          "[::",
          "Bearer",
          "x".repeat(300));

  private final Random random = new Random(9457);
  private final Damage damage = new Damage(random);

  @Test
  void noDamagedBodyPathQueryOrHeaderCausesAServerError() throws IOException {
    try (TestServer server = TestServer.start()) {
      TestFeed feed = TestFeed.on(server);
      feed.publish();
      Party party = feed.subscriber(Early.ALLOW);
      RecordId delivery = party.fetch(feed.name());
      feed.publish();
      Transfer transfer = party.newTransfer(party.report(null, delivery), Party.signIn(server));
      Map<String, Object> bodies =
          Map.of(
              "/v1/sign-in/challenge", Json.object().put("address", party.address().toString()),
              "/v1/sign-in",
                  Party.answer(Party.challenge(party.http(), party.address()), party.key()),
              "/v1/feeds",
                  "{\"feed\":\"other\",\"mark\":{\"type\":\"table\",\"columns\":[{\"name\":\"a\",\"sigma\":\"0.5\"}]}}",
              "/v1/feeds/{feed}/streams/{consumer}",
                  "{\"window\":600000,\"early\":\"allow\",\"price\":\"1.5\",\"currency\":\"USD\",\"share\":\"10\"}",
              "/v1/tokens", "{\"role\":\"auditor\",\"label\":\"audit\",\"lifetime\":60000}",
              "/v1/deliveries", party.signed(party.consentTo(feed.name())),
              "/v1/derivatives", party.signed(party.newReport(null, delivery)),
              "/v1/transfers", party.signed(transfer),
              "/v1/transfers/{id}/acceptance", party.signed(transfer).without("statement"));
      List<String> faults = new ArrayList<>();
      Set<String> statuses = new TreeSet<>();
      for (Route route : Route.all()) {
        String token =
            route.allowed().contains(Role.PARTY) ? party.http().token() : server.providerToken();
        for (int round = 0; round < ROUNDS && !route.method().equals("HEAD"); round++) {
          String target = route.path(feed.name(), party.address(), delivery.toString());
          String sample = bodies.getOrDefault(route.template(), "{\"a\":1}").toString();
          byte[] body = route.method().equals("GET") ? new byte[0] : sample.getBytes(UTF_8);
          Map<String, String> headers =
              new TreeMap<>(Map.of("Host", "localhost", "Authorization", "Bearer " + token));
          switch (round % (body.length == 0 ? 3 : 5)) {
            case 0 -> target = damagedPath(target);
            case 1 ->
                target +=
                    "?"
                        + damage.pick(NAMES)
                        + "="
                        + damage.pick(ODD)
                        + "&"
                        + damage.pick(NAMES)
                        + "="
                        + damage.pick(ODD);
            case 2 -> headers.put(damage.pick(HEADERS), damage.pick(ODD));
            case 3 -> body = damage.bytes(sample);
            default -> body = damage.value(sample);
          }
          StringBuilder lines = new StringBuilder();
          headers.forEach(
              (name, value) -> lines.append(name).append(": ").append(value).append("\r\n"));
          String answer;
          try (RawRequest request =
              new RawRequest(server.uri(), route.method(), target, lines.toString(), body.length)) {
            answer = request.finish(body);
          } catch (IOException e) {
            answer = e.toString();
          }
          if (answer.matches("(?s)HTTP/1.1 ([23]..|4.. .*\"detail\":\"[^\"]).*")) {
            statuses.add(answer.substring(9, 12));
          } else {
            faults.add(
                "%s %s %s %s -> %s"
                    .formatted(
                        route.method(),
                        target,
                        headers,
                        new String(body, UTF_8),
                        answer.replace("\r\n", " ")));
          }
        }
      }
      assertThat(faults).isEmpty();
      assertThat(statuses).contains("200", "201", "400", "404");
    }
  }

  private String damagedPath(String path) {
    int at = random.nextBoolean() ? path.lastIndexOf('/') + 1 : 1 + random.nextInt(path.length());
    return path.substring(0, at)
        + damage.pick(ODD)
        + (random.nextBoolean() ? path.substring(at) : "");
  }
}
