package org.attestream.http.routes.site;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.attestream.access.Caller;
import org.attestream.access.Role;
import org.attestream.http.Allow;
import org.attestream.http.internal.Answers;
import org.attestream.http.internal.admission.Api;
import org.attestream.record.Json;
import org.attestream.record.Malformed;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;

/** Serves the console's static files. They hold no data: that comes from the API, with a token. */
@Api
@Controller
final class ConsoleController {
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'; trusted-types 'none'";

  /** No dot but the extension's, so no name leads out of the folder. */
  private static final Pattern FILE = Pattern.compile("(?:[a-z]+/)?[a-z-]+\\.([a-z]+)");

  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "mjs", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

  @Get("/")
  @Allow(Role.PUBLIC)
  HttpResponse<byte[]> root() {
    return HttpResponse.temporaryRedirect(URI.create("/console"));
  }

  @Get("/console")
  @Allow(Role.PUBLIC)
  HttpResponse<byte[]> page() throws IOException {
    return file("index.html");
  }

  @Get("/console/{+file}")
  @Allow(Role.PUBLIC)
  HttpResponse<byte[]> asset(@PathVariable String file) throws IOException {
    return file(file.isEmpty() ? "index.html" : file);
  }

  /** Tells the console what to offer. Each route still checks the role for itself. */
  @Get("/v1/role")
  @Allow({Role.PROVIDER, Role.AUDITOR, Role.PARTY})
  HttpResponse<byte[]> role(Caller caller) {
    return Answers.json(Json.object().put("role", caller.role().toString()));
  }

  private static HttpResponse<byte[]> file(String name) throws IOException {
    Matcher parts = FILE.matcher(name);
    String type = parts.matches() ? TYPES.get(parts.group(1)) : null;
    try (InputStream in =
        type == null ? null : ConsoleController.class.getResourceAsStream("/console/" + name)) {
      if (in == null) {
        throw new Refusal(
            Code.NOT_FOUND, "the console has no file " + Malformed.quote(name) + "; open /console");
      }
      return HttpResponse.ok(in.readAllBytes())
          .contentType(type + "; charset=utf-8")
          .header("Content-Security-Policy", POLICY)
          .header("X-Content-Type-Options", "nosniff")
          .header("Referrer-Policy", "no-referrer")
          .header("Cross-Origin-Opener-Policy", "same-origin")
          .header("Cache-Control", "no-cache");
    }
  }
}
