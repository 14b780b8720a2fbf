package org.attestream.http;

import static org.assertj.core.api.Assertions.assertThat;

import org.attestream.TestServer;
import org.attestream.record.Early;
import org.attestream.rules.Code;
import org.junit.jupiter.api.Test;

/** Where this API's parameters differ from Micronaut's defaults, and the order of its checks. */
class ParameterBindingIT {
  private final TestServer server = TestServer.shared();
  private final Http provider = new Http(server.uri(), server.providerToken());

  @Test
  void accessIsCheckedBeforeAnyParameter() {
    for (String path : new String[] {"/v1/feeds/-/datasets", "/v1/feeds/a/traces?bound=x"}) {
      new Http(server.uri(), null).post(path, "x").refused(Code.UNAUTHENTICATED);
      new Http(server.uri(), server.auditorToken()).post(path, "x").refused(Code.FORBIDDEN);
      provider.post(path, "x").refused(Code.MALFORMED);
    }
  }

  @Test
  void aBadValueGetsItsParsersMessageAndTheFirstOneWins() {
    assertThat(problem("/v1/records/x/ancestry?limit=0"))
        .isEqualTo("\"x\" is not a record id: expected a whole number such as 42");
    assertThat(problem("/v1/streams?limit=0&consumer=x&feed=-"))
        .startsWith("\"-\" is not a feed name");
    assertThat(problem("/v1/streams?limit=0&consumer=x")).startsWith("\"x\" is not an address");
    assertThat(problem("/v1/streams?limit=0"))
        .isEqualTo("limit must be a whole number from 1 to 1000");
  }

  @Test
  void anEmptyValueIsAbsentAndARepeatIsIgnored() {
    TestFeed feed = TestFeed.on(server);
    Party party = feed.subscriber(Early.HOLD);
    assertThat(party.http().get("/v1/streams?feed=&consumer=&limit=&after=").column("feed"))
        .containsExactly(feed.name().value());
    assertThat(provider.get("/v1/streams?feed=" + feed.name() + "&feed=-").column("feed"))
        .containsExactly(feed.name().value());
  }

  private String problem(String path) {
    return provider.get(path).refused(Code.MALFORMED).json().get("detail").asText();
  }
}
