package org.attestream.http;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.server.types.files.StreamedFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.Objects;
import org.attestream.access.Role;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.payload.StagedFile;
import org.attestream.record.Address;
import org.attestream.record.FeedName;
import org.attestream.record.Malformed;
import org.attestream.tracing.Prosecutor;
import org.attestream.tracing.Tracer;

/** Traces of a feed's leaks, and their evidence. */
@Api
@Controller("/v1/feeds/{feed}")
class TraceController {
  private final Tracer tracer;
  private final Prosecutor prosecutor;

  TraceController(Tracer tracer, Prosecutor prosecutor) {
    this.tracer = tracer;
    this.prosecutor = prosecutor;
  }

  @Post("/traces")
  @Allow(Role.PROVIDER)
  @Heavy(Heavy.Work.TRACING)
  HttpResponse<byte[]> trace(Call call, @PathVariable String feed) throws IOException {
    try (InputStream leak = call.file()) {
      return Answers.json(
          tracer.trace(new FeedName(feed), call.fileName("leak"), leak, bound(call)));
    }
  }

  @Post("/evidence")
  @Allow(Role.PROVIDER)
  @Heavy(Heavy.Work.TRACING)
  HttpResponse<StreamedFile> evidence(Call call, @PathVariable String feed) throws IOException {
    try (InputStream leak = call.file();
        StagedFile bundle =
            prosecutor.bundle(
                new FeedName(feed),
                call.fileName("leak"),
                leak,
                bound(call),
                call.parameter("consumer", Address::parse))) {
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

  private static double bound(Call call) {
    return Objects.requireNonNullElse(
        call.parameter("bound", TraceController::chance), Fingerprint.DEFAULT_BOUND);
  }

  private static double chance(String text) {
    try {
      return Double.parseDouble(text);
    } catch (NumberFormatException e) {
      throw new Malformed("bound must be a number such as 1e-6, not " + Malformed.quote(text));
    }
  }
}
