package org.attestream.http;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.attestream.TestServer;
import org.attestream.http.Http.Reply;
import org.attestream.record.CanonicalJson;
import org.attestream.record.Checkpoint;
import org.attestream.record.Early;
import org.attestream.record.FeedName;
import org.attestream.record.Json;
import org.attestream.record.Kind;
import org.attestream.record.Nonce;
import org.attestream.record.RecordId;

/** A new opaque feed on a test server, as its provider runs it. */
public record TestFeed(TestServer server, FeedName name, Http provider) {
  public static final Duration WINDOW = Duration.ofMinutes(10);

  public static TestFeed on(TestServer server) {
    TestFeed feed =
        new TestFeed(
            server, TestServer.newFeedName(), new Http(server.uri(), server.providerToken()));
    feed.provider
        .post("/v1/feeds", "{\"feed\":\"" + feed.name + "\",\"mark\":{\"type\":\"opaque\"}}")
        .ok();
    return feed;
  }

  public RecordId publish() {
    return provider.post("/v1/feeds/" + name + "/datasets", "dataset " + Nonce.random()).id();
  }

  public void publish(int count) {
    IntStream.range(0, count).forEach(i -> publish());
  }

  public Party subscriber(Early early) {
    Party party = Party.signIn(server);
    terms(party, WINDOW, early).ok();
    return party;
  }

  public Reply terms(Party party, Duration window, Early early) {
    return provider.send(
        "PUT",
        path(party),
        CanonicalJson.bytes(
            Json.object().put("window", window.toMillis()).put("early", early.toString())));
  }

  public Reply change(Party party, String change) {
    return provider.post(path(party) + "/" + change, "");
  }

  private String path(Party party) {
    return "/v1/feeds/" + name + "/streams/" + party.address();
  }

  public List<String> records(Kind kind) {
    return provider.get("/v1/records?feed=" + name + "&kind=" + kind).column("id");
  }

  public long logSize() {
    return Checkpoint.parse(provider.get("/log/checkpoint").text()).head().size();
  }
}
