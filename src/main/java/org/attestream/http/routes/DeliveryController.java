package org.attestream.http.routes;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Header;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.server.types.files.StreamedFile;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.apache.commons.io.IOUtils;
import org.attestream.access.Caller;
import org.attestream.access.Role;
import org.attestream.distribution.Deliveries;
import org.attestream.http.Allow;
import org.attestream.http.internal.Answers;
import org.attestream.http.internal.Problems;
import org.attestream.http.internal.admission.Api;
import org.attestream.http.internal.admission.JsonBody;
import org.attestream.http.internal.binding.ByteRange;
import org.attestream.http.internal.binding.Parameters.ClientVersion;
import org.attestream.http.internal.binding.Signed;
import org.attestream.payload.KeptFile;
import org.attestream.record.Consent;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.RecordId;
import org.attestream.record.StreamKey;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.jspecify.annotations.Nullable;

/** Sealed delivery. */
@Api
@Controller("/v1")
final class DeliveryController {
  private static final int SMALL_BYTES = 32 << 10;

  private final Deliveries deliveries;

  DeliveryController(Deliveries deliveries) {
    this.deliveries = deliveries;
  }

  @Post("/feeds/{feed}/offers")
  @Allow(Role.PARTY)
  HttpResponse<byte[]> offer(Caller caller, @PathVariable FeedName feed, ClientVersion client)
      throws IOException {
    return Answers.json(deliveries.offer(new StreamKey(feed, caller.address()), client.value()));
  }

  @Get(value = "/offers/{sealedHash}/file", headRoute = false)
  @Allow(Role.PARTY)
  HttpResponse<?> offeredFile(
      Caller caller,
      @PathVariable Hash sealedHash,
      @Header("Range") @Nullable String range,
      @Header("If-Range") @Nullable String ifRange)
      throws IOException {
    return sealed(range, ifRange, deliveries.offeredFile(caller.address(), sealedHash));
  }

  @Get(value = "/records/{id}/file", headRoute = false)
  @Allow(Role.PARTY)
  HttpResponse<?> deliveredFile(
      Caller caller,
      @PathVariable RecordId id,
      @Header("Range") @Nullable String range,
      @Header("If-Range") @Nullable String ifRange)
      throws IOException {
    return sealed(range, ifRange, deliveries.deliveredFile(caller.address(), id));
  }

  private static HttpResponse<?> sealed(
      @Nullable String header, @Nullable String condition, KeptFile file) throws IOException {
    String tag = "\"" + file.hash() + "\"";

    Optional<ByteRange> asked =
        ByteRange.parse(condition == null || condition.equals(tag) ? header : null, file.size());
    ByteRange range = asked.orElse(new ByteRange(0, file.size()));
    if (asked.isPresent() && range.length() == 0) {
      return Problems.response(
              new Refusal(
                  Code.BAD_RANGE,
                  "the file has only " + file.size() + " bytes; ask for a range within them"))
          .header("Content-Range", "bytes */" + file.size());
    }
    MediaType type = MediaType.APPLICATION_OCTET_STREAM_TYPE;
    MutableHttpResponse<Object> response =
        HttpResponse.ok(body(file, range, type))
            .contentType(type)
            .header("Accept-Ranges", "bytes")
            .header("ETag", tag)
            .header("Cache-Control", "no-store");
    return asked.isEmpty()
        ? response
        : response
            .status(206)
            .header(
                "Content-Range",
                "bytes "
                    + range.offset()
                    + "-"
                    + (range.offset() + range.length() - 1)
                    + "/"
                    + file.size());
  }

  /** Streaming hands each chunk from thread to thread, which a small file is spared. */
  private static Object body(KeptFile file, ByteRange range, MediaType type) throws IOException {
    InputStream bytes = file.open(range.offset(), range.length());
    if (range.length() > SMALL_BYTES) {
      return new StreamedFile(bytes, type, 0, range.length());
    }
    try (bytes) {
      return IOUtils.toByteArray(bytes, range.length());
    }
  }

  @Post("/deliveries")
  @Allow(Role.PARTY)
  HttpResponse<byte[]> consent(Caller caller, JsonBody body) throws IOException {
    Signed<Consent> signed = Signed.read(body, Consent::read);
    caller.requireSelf(signed.statement().consumer(), "consumer");
    return Answers.appended(deliveries.consent(signed.statement(), signed.signature()));
  }
}
