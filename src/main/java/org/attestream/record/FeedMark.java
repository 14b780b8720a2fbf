package org.attestream.record;

import com.fasterxml.jackson.databind.node.ObjectNode;

/**
 * Changes a feed's mark, from its next dataset on.
 *
 * @param feed the feed's name, with the new settings
 */
public record FeedMark(Feed feed) implements Body {
  @Override
  public Kind kind() {
    return Kind.FEED_MARK;
  }

  @Override
  public ObjectNode toJson() {
    return feed.toJson();
  }
}
