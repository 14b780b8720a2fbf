package org.attestream.http.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.MutableHttpResponse;
import org.attestream.api.ApiJson;
import org.attestream.api.Headers;
import org.attestream.ledger.Appended;
import org.attestream.record.Receipt;

/** The successful responses. */
public final class Answers {
  private Answers() {}

  public static MutableHttpResponse<byte[]> json(Object value) {
    return jsonBytes(ApiJson.bytes(value));
  }

  public static MutableHttpResponse<byte[]> jsonBytes(byte[] json) {
    return HttpResponse.ok(json)
        .contentType(MediaType.APPLICATION_JSON_TYPE)
        .header("Cache-Control", "no-store");
  }

  public static MutableHttpResponse<byte[]> receipt(Receipt receipt) {
    return jsonBytes(receipt.toString().getBytes(UTF_8));
  }

  public static MutableHttpResponse<byte[]> appended(Appended appended) {
    return appended(appended, receipt(appended.receipt()));
  }

  /** Gives an answer the status and the headers of the write that it reports. */
  public static MutableHttpResponse<byte[]> appended(
      Appended appended, MutableHttpResponse<byte[]> answer) {
    if (appended.upgrade() != null) {
      answer.header(Headers.UPGRADED, appended.upgrade().toString());
    }
    return answer.status(appended.created() ? HttpStatus.CREATED : HttpStatus.OK);
  }
}
