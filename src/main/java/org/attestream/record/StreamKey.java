package org.attestream.record;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** Names a stream: one consumer's subscription to one feed. */
public record StreamKey(FeedName feed, Address consumer) {
  static StreamKey read(Fields fields) {
    return new StreamKey(fields.text("feed", FeedName::new), fields.address("consumer"));
  }

  ObjectNode toJson() {
    return Json.object().put("feed", feed.value()).put("consumer", consumer.toString());
  }

  @Override
  public String toString() {
    return "the stream of " + consumer + " on feed " + feed;
  }
}
