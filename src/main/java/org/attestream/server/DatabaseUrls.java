package org.attestream.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import org.attestream.record.Malformed;

/**
 * The JDBC URLs of a database. They hold passwords, so no message shows them.
 *
 * @param owner migrates the schema
 * @param server does all else; it may be the same as {@code owner}
 */
public record DatabaseUrls(String owner, String server) {
  /** Takes JDBC URLs, or the {@code postgresql://user:password@host/database} form of libpq. */
  public DatabaseUrls {
    owner = jdbc(owner);
    server = jdbc(server);
  }

  private static String jdbc(String url) {
    if (url.startsWith("jdbc:postgresql:")) {
      return url;
    }
    try {
      URI uri = new URI(url);
      String authority = uri.getRawAuthority();
      if (authority == null
          || !List.of("postgres", "postgresql").contains(String.valueOf(uri.getScheme()))) {
        throw notADatabase();
      }
      int at = authority.lastIndexOf('@');
      StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
      String[] login = at < 0 ? new String[0] : authority.substring(0, at).split(":", 2);
      for (int i = 0; i < login.length; i++) {
        query.add(
            (i == 0 ? "user=" : "password=")
                + URLEncoder.encode(URLDecoder.decode(login[i].replace("+", "%2B"), UTF_8), UTF_8));
      }
      Optional.ofNullable(uri.getRawQuery()).ifPresent(query::add);
      return "jdbc:postgresql://"
          + authority.substring(at + 1)
          + (uri.getRawPath().isEmpty() ? "/" : uri.getRawPath())
          + query;
    } catch (URISyntaxException e) {
      throw notADatabase();
    }
  }

  private static Malformed notADatabase() {
    return new Malformed(
        "the database URL is not understood; write postgresql://USER:PASSWORD@HOST:PORT/DATABASE,"
            + " with special characters percent-encoded, or a jdbc:postgresql: URL");
  }

  @Override
  public String toString() {
    return "database URLs";
  }
}
