package org.attestream.internal.terminal;

import java.net.URI;
import java.net.URISyntaxException;
import org.attestream.record.Malformed;

/** Reads a URL that a user typed. Errors do not repeat it, as it may hold an API key. */
public final class WebAddress {
  private WebAddress() {}

  public static URI parse(String text, String option) {
    Malformed malformed =
        new Malformed(option + " must be a URL that starts with http:// or https://");
    try {
      URI uri = new URI(text.strip());
      if (uri.getHost() == null
          || uri.getPort() > 65_535
          || !String.valueOf(uri.getScheme()).matches("(?i)https?")) {
        throw malformed;
      }
      return uri;
    } catch (URISyntaxException e) {
      throw malformed;
    }
  }
}
