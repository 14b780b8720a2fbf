package org.attestream.http.routes.site;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import org.attestream.access.Role;
import org.attestream.http.Allow;
import org.attestream.http.internal.Answers;
import org.attestream.record.Json;

/** Answers on the event loop, so that a supervisor does not restart a server that is only busy. */
@Controller
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
final class LivenessController {
  @Get("/health/live")
  @Allow(Role.PUBLIC)
  HttpResponse<byte[]> live() {
    return Answers.json(Json.object().put("status", "ok"));
  }
}
