package org.attestream.http.routes;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.server.types.files.StreamedFile;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Optional;
import org.apache.commons.io.IOUtils;
import org.attestream.copies.CopyIndex;
import org.attestream.copies.SealedFile;
import org.attestream.http.internal.Problems;
import org.attestream.http.internal.binding.ByteRange;
import org.attestream.http.internal.binding.Parameters.FileRequest;
import org.attestream.payload.PayloadStore;
import org.attestream.payload.StagedFile;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;

/** The answers that carry sealed files and manifests. */
record SealedAnswers(PayloadStore payloads, boolean directDownloads) {
  private static final int SMALL_BYTES = 32 << 10;

  /** A download need only start within this time. */
  private static final Duration URL_LIFETIME = Duration.ofMinutes(5);

  HttpResponse<?> file(SealedFile file, FileRequest request) throws IOException {
    try (file) {
      Optional<URI> direct =
          directDownloads && request.direct() ? file.signedUrl(URL_LIFETIME) : Optional.empty();
      return direct.isPresent()
          ? HttpResponse.temporaryRedirect(direct.get()).header("Cache-Control", "no-store")
          : range(file, request);
    }
  }

  /** It goes through a file, as it may be larger than the heap can spare. */
  HttpResponse<?> manifest(CopyIndex index, boolean sealed) throws IOException {
    try (StagedFile file = payloads.stage(out -> index.writeManifest(sealed, out))) {
      MediaType type = MediaType.APPLICATION_OCTET_STREAM_TYPE;
      return HttpResponse.ok(
              new StreamedFile(Files.newInputStream(file.path()), type, 0, file.size()))
          .contentType(type)
          .header("Cache-Control", "no-store");
    }
  }

  private static HttpResponse<?> range(SealedFile file, FileRequest request) throws IOException {
    String tag = "\"" + file.name() + "\"";

    Optional<ByteRange> asked =
        ByteRange.parse(
            request.ifRange() == null || request.ifRange().equals(tag) ? request.range() : null,
            file.size());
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
  private static Object body(SealedFile file, ByteRange range, MediaType type) throws IOException {
    InputStream bytes = file.open(range.offset(), range.length());
    if (range.length() > SMALL_BYTES) {
      return new StreamedFile(bytes, type, 0, range.length());
    }
    try (bytes) {
      return IOUtils.toByteArray(bytes, range.length());
    }
  }
}
