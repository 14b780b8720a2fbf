package org.attestream.record;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * TR1: the provider publishes a dataset.
 *
 * @param name the master's file name, which consumers must not trust as a path
 * @param nonce the provider's own, so that a retried upload is not published twice
 * @param files how many files a folder has, and null for one file. A folder's size is that of all
 *     its files, and its payload hash is the folder hash.
 */
public record Preparation(
    FeedName feed, String name, long size, Hash payloadHash, Nonce nonce, @Nullable Long files)
    implements Body {
  private static final Pattern NAME = Pattern.compile("[^\\p{Cc}\\p{Cs}/\\\\]{1,255}");

  public Preparation {
    checkName(name);
    if (size < 0 || size > Json.MAX_INTEGER) {
      throw new Malformed(size + " is not a file size");
    }
    if (files != null && (files < 1 || files > Json.MAX_INTEGER)) {
      throw new Malformed("a folder has at least one file, not " + files);
    }
  }

  /** A dataset of one file. */
  public Preparation(FeedName feed, String name, long size, Hash payloadHash, Nonce nonce) {
    this(feed, name, size, payloadHash, nonce, null);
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
        fields.text("nonce", Nonce::parse),
        fields.has("files") ? fields.integer("files") : null);
  }

  @Override
  public Kind kind() {
    return files == null ? Kind.PREPARATION : Kind.FOLDER;
  }

  @Override
  public Optional<Hash> payload() {
    return Optional.of(payloadHash);
  }

  @Override
  public ObjectNode toJson() {
    ObjectNode json =
        Json.object()
            .put("feed", feed.value())
            .put("name", name)
            .put("size", size)
            .put("payloadHash", payloadHash.toString())
            .put("nonce", nonce.toString());
    return files == null ? json : json.put("files", files);
  }
}
