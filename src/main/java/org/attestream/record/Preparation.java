package org.attestream.record;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * TR1: the provider publishes a dataset.
 *
 * @param name the master's file name, which consumers must not trust as a path
 * @param nonce the provider's own, so that a retried upload is not published twice
 */
public record Preparation(FeedName feed, String name, long size, Hash payloadHash, Nonce nonce)
    implements Body {
  private static final Pattern NAME = Pattern.compile("[^\\p{Cc}\\p{Cs}/\\\\]{1,255}");

  public Preparation {
    checkName(name);
    if (size < 0 || size > Json.MAX_INTEGER) {
      throw new Malformed(size + " is not a file size");
    }
  }

  public static String checkName(String name) {
    if (!NAME.matcher(name).matches()) {
      throw new Malformed(
          Malformed.quote(name)
              + " is not a file name: use 1 to 255 characters, without slashes or control"
              + " characters");
    }
    return name;
  }

  static Preparation read(Fields fields) {
    return new Preparation(
        fields.text("feed", FeedName::new),
        fields.text("name"),
        fields.integer("size"),
        fields.hash("payloadHash"),
        fields.text("nonce", Nonce::parse));
  }

  @Override
  public Kind kind() {
    return Kind.PREPARATION;
  }

  @Override
  public Optional<Hash> payload() {
    return Optional.of(payloadHash);
  }

  @Override
  public ObjectNode toJson() {
    return Json.object()
        .put("feed", feed.value())
        .put("name", name)
        .put("size", size)
        .put("payloadHash", payloadHash.toString())
        .put("nonce", nonce.toString());
  }
}
