package org.attestream.http.routes;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.http.server.types.files.StreamedFile;
import jakarta.inject.Named;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import org.attestream.access.Role;
import org.attestream.distribution.internal.Permits;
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
        InputStream leak = upload.content();
        StagedFile bundle =
            prosecutor.bundle(feed, orDefault(name), leak, orDefault(bound), consumer)) {
      // The open stream outlives the file's name, so nothing is left behind however the download
      // ends.
      MediaType zip = MediaType.of("application/zip");
      return HttpResponse.ok(
              new StreamedFile(Files.newInputStream(bundle.path()), zip, 0, bundle.size())
                  .attach("evidence.zip"))
          .contentType(zip)
          .header("Cache-Control", "no-store");
    }
  }

  private static String orDefault(@Nullable FileName name) {
    return name == null ? "leak" : name.value();
  }

  private static double orDefault(@Nullable Bound bound) {
    return bound == null ? Fingerprint.DEFAULT_BOUND : bound.value();
  }
}
