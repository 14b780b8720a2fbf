package org.attestream.audit.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.Optional;
import org.attestream.internal.io.Retry;
import org.attestream.record.AnchorTarget;
import org.attestream.record.Fields;
import org.attestream.record.Json;
import org.attestream.record.Malformed;
import org.jspecify.annotations.Nullable;

/** A live server, read with a provider's or an auditor's token. */
public final class LogServer implements LogSource {
  private static final int MAX_ANSWER_BYTES = 16 << 20;
  private static final int TIMEOUT_MILLIS = 60_000;

  private final String base;
  private final String token;

  public LogServer(URI server, String token) {
    if (!token.matches("[!-~]{1,4096}")) {
      throw new Malformed("not a token: expected one word of printable ASCII");
    }
    this.base = server.toString().replaceAll("/+$", "");
    this.token = token;
  }

  @Override
  public boolean live() {
    return true;
  }

  @Override
  public String checkpoint() throws IOException {
    return new String(get("/log/checkpoint"), UTF_8);
  }

  @Override
  public Optional<ClaimedAnchor> claimedAnchor() throws IOException {
    try {
      for (JsonNode anchor : Json.parse(get("/v1/anchors?limit=20")).path("items")) {
        if (anchor.path("state").asText().matches("mined|final")) {
          AnchorTarget target = Fields.read(anchor.path("target"), "target", AnchorTarget::read);
          return Optional.of(new ClaimedAnchor(target, anchor.path("size").asLong()));
        }
      }
      return Optional.empty();
    } catch (Malformed e) {
      throw new IOException(
          base + " does not answer as an Attestream server does: " + e.getMessage(), e);
    }
  }

  @Override
  public Cursor entries(long from) {
    return new Cursor() {
      private long index = from;
      private Lines page = new Lines(InputStream.nullInputStream());

      @Override
      public byte @Nullable [] next() throws IOException {
        byte[] entry = page.next();
        if (entry == null) {
          page = new Lines(new ByteArrayInputStream(get("/v1/entries?from=" + index)));
          entry = page.next();
        }
        index += entry == null ? 0 : 1;
        return entry;
      }

      @Override
      public void close() {}
    };
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never leaves this class.
  private record Answer(int status, long retryAfterMillis, byte[] body) {}

  private byte[] get(String path) throws IOException {
    for (int attempt = 1; ; attempt++) {
      long pause = 100L << attempt;
      Answer answer = null;
      try {
        answer = ask(path);
      } catch (IOException e) {
        if (attempt == Retry.ATTEMPTS) {
          throw new IOException(
              "no answer from "
                  + base
                  + " ("
                  + e.getMessage()
                  + "); check the address, and that the server is running",
              e);
        }
      }
      if (answer != null) {
        if (answer.status == 200) {
          return answer.body;
        }
        if (!Retry.follows(attempt, answer.status)) {
          throw new IOException(
              base + " answered HTTP " + answer.status + ": " + detail(answer.body));
        }
        pause = Math.max(pause, answer.retryAfterMillis);
      }
      try {
        Thread.sleep(pause);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("interrupted while waiting for " + base);
      }
    }
  }

  private Answer ask(String path) throws IOException {
    HttpURLConnection http = (HttpURLConnection) URI.create(base + path).toURL().openConnection();
    // A redirect could carry the token to another host.
    http.setInstanceFollowRedirects(false);
    http.setConnectTimeout(TIMEOUT_MILLIS);
    http.setReadTimeout(TIMEOUT_MILLIS);
    http.setRequestProperty("Accept", "*/*");
    http.setRequestProperty("Authorization", "Bearer " + token);
    int status = http.getResponseCode();
    try (InputStream in = status < 400 ? http.getInputStream() : http.getErrorStream()) {
      byte[] body = in == null ? new byte[0] : in.readNBytes(MAX_ANSWER_BYTES + 1);
      if (body.length > MAX_ANSWER_BYTES) {
        throw new IOException("the answer is over " + MAX_ANSWER_BYTES + " bytes");
      }
      // Half an entry would look like the provider's fault.
      if (body.length < http.getContentLengthLong()) {
        throw new IOException("the answer was cut short");
      }
      return new Answer(status, Retry.afterMillis(http.getHeaderField("Retry-After")), body);
    }
  }

  private static String detail(byte[] problem) {
    try {
      return Json.parse(problem).path("detail").asText("no reason given");
    } catch (Malformed e) {
      return "it does not look like an Attestream server";
    }
  }
}
