package org.attestream.http.routes.site;

import static java.util.Objects.requireNonNull;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import java.io.IOException;
import java.io.InputStream;
import org.attestream.access.Role;
import org.attestream.http.Allow;
import org.attestream.http.internal.admission.Api;

/** Serves the browser verifier, byte for byte as it is in {@code audit/verifier.html}. */
@Api
@Controller
final class VerifierController {
  private final byte[] page;

  VerifierController() throws IOException {
    try (InputStream in = requireNonNull(getClass().getResourceAsStream("/verifier.html"))) {
      page = in.readAllBytes();
    }
  }

  /** The page carries its own policy, except for the one directive that only a header can set. */
  @Get("/verify")
  @Allow(Role.PUBLIC)
  HttpResponse<byte[]> page() {
    return HttpResponse.ok(page)
        .contentType("text/html; charset=utf-8")
        .header("Content-Security-Policy", "frame-ancestors 'none'")
        .header("Cache-Control", "no-cache");
  }
}
