package org.attestream.record;

import com.fasterxml.jackson.databind.node.ObjectNode;

/**
 * The licence that terms name. The log holds no text; the server hands it out by its hash.
 *
 * @param hash the SHA-256 of the licence's file
 */
public record Licence(Hash hash, String title) {
  /** The largest file that a server keeps, and that a client reads, as a licence. */
  public static final int MAX_BYTES = 1 << 20;

  /** In code points. */
  public static final int MAX_TITLE_LENGTH = ShortText.MAX_LENGTH;

  public Licence {
    ShortText.check(title, "a licence's title");
  }

  static Licence read(Fields fields) {
    return new Licence(fields.hash("hash"), fields.text("title"));
  }

  ObjectNode toJson() {
    return Json.object().put("hash", hash.toString()).put("title", title);
  }
}
