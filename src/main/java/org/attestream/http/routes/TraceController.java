package org.attestream.http.routes;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.http.server.types.files.StreamedFile;
import jakarta.inject.Named;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Collectors;
import org.attestream.access.Role;
import org.attestream.api.Headers;
import org.attestream.copies.internal.Permits;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.http.Allow;
import org.attestream.http.internal.Answers;
import org.attestream.http.internal.admission.Api;
import org.attestream.http.internal.admission.Upload;
import org.attestream.http.internal.binding.Parameters.Bound;
import org.attestream.http.internal.binding.Parameters.FileName;
import org.attestream.payload.StagedFile;
import org.attestream.record.Address;
import org.attestream.record.FeedName;
import org.attestream.tracing.Prosecutor;
import org.attestream.tracing.Tracer;
import org.jspecify.annotations.Nullable;

/** Traces of a feed's leaks, and their evidence. */
@Api
@Controller("/v1/feeds/{feed}")
final class TraceController {
  private final Tracer tracer;
  private final Prosecutor prosecutor;
  private final Permits permits;

  TraceController(Tracer tracer, Prosecutor prosecutor, @Named(Permits.TRACING) Permits permits) {
    this.tracer = tracer;
    this.prosecutor = prosecutor;
    this.permits = permits;
  }

  @Post("/traces")
  @Allow(Role.PROVIDER)
  HttpResponse<byte[]> trace(
      Upload upload,
      @PathVariable FeedName feed,
      @QueryValue @Nullable FileName name,
      @QueryValue @Nullable Bound bound)
      throws IOException {
    try (Permits.Permit permit = permits.acquire();
        InputStream leak = upload.content()) {
      return Answers.json(tracer.trace(feed, orDefault(name), leak, orDefault(bound)));
    }
  }

  @Post("/evidence")
  @Allow(Role.PROVIDER)
  HttpResponse<StreamedFile> evidence(
      Upload upload,
      @PathVariable FeedName feed,
      @QueryValue @Nullable FileName name,
      @QueryValue @Nullable Bound bound,
      @QueryValue @Nullable Address consumer)
      throws IOException {
    try (Permits.Permit permit = permits.acquire();
        InputStream leak = upload.content()) {
      return download(prosecutor.bundle(feed, orDefault(name), leak, orDefault(bound), consumer));
    }
  }

  /** The open stream outlives the file's name, so nothing is left however the download ends. */
  private static HttpResponse<StreamedFile> download(Prosecutor.Bundle bundle) throws IOException {
    try (StagedFile file = bundle.file()) {
      MediaType zip = MediaType.of("application/zip");
      MutableHttpResponse<StreamedFile> answer =
          HttpResponse.ok(
                  new StreamedFile(Files.newInputStream(file.path()), zip, 0, file.size())
                      .attach("evidence.zip"))
              .contentType(zip)
              .header("Cache-Control", "no-store");
      list(answer, Headers.REKEYED, bundle.rekeyed());
      list(answer, Headers.KEYS_IN_USE, bundle.keysInUse());
      return answer;
    }
  }

  private static void list(MutableHttpResponse<?> answer, String header, List<Address> addresses) {
    if (!addresses.isEmpty()) {
      answer.header(
          header, addresses.stream().map(Address::toString).collect(Collectors.joining(",")));
    }
  }

  private static String orDefault(@Nullable FileName name) {
    return name == null ? "leak" : name.value();
  }

  private static double orDefault(@Nullable Bound bound) {
    return bound == null ? Fingerprint.DEFAULT_BOUND : bound.value();
  }
}
