package org.attestream.http.routes.site;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import java.io.IOException;
import org.attestream.access.Role;
import org.attestream.anchor.LogAnchoring;
import org.attestream.http.Allow;
import org.attestream.http.Metrics;
import org.attestream.http.Shutdown;
import org.attestream.http.internal.Answers;
import org.attestream.http.internal.admission.Api;
import org.attestream.ledger.Ledger;
import org.attestream.record.Json;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;

/** What probes and monitors ask. */
@Api
@Controller
final class HealthController {
  private final Ledger ledger;
  private final LogAnchoring anchoring;
  private final Shutdown shutdown;
  private final Metrics metrics;

  HealthController(Ledger ledger, LogAnchoring anchoring, Shutdown shutdown, Metrics metrics) {
    this.ledger = ledger;
    this.anchoring = anchoring;
    this.shutdown = shutdown;
    this.metrics = metrics;
  }

  /** Trouble with the chain holds up no delivery, so it is shown but is no failure. */
  @Get("/health")
  @Allow(Role.PUBLIC)
  HttpResponse<byte[]> health() {
    long size = ledger.checkpoint().head().size();
    LogAnchoring.Health health = anchoring.health();
    ObjectNode json =
        Json.object()
            .put("status", health.problem().isPresent() ? "degraded" : "ok")
            .put("size", size);
    json.putObject("anchoring")
        .put("unanchoredEntries", health.unanchoredEntries(size))
        .put(
            "lastAnchorTime",
            health.latest().map(anchor -> anchor.time().toEpochMilli()).orElse(null))
        .put("problem", health.problem().orElse(null));
    return Answers.json(json);
  }

  @Get("/health/ready")
  @Allow(Role.PUBLIC)
  HttpResponse<byte[]> ready() {
    if (shutdown.hasBegun()) {
      throw new Refusal(Code.UNAVAILABLE, "the server is stopping");
    }
    // Fails if the database is down, or does not extend all that was published.
    ledger.requireWritable();
    return Answers.json(Json.object().put("status", "ok"));
  }

  @Get("/metrics")
  @Allow({Role.PROVIDER, Role.AUDITOR})
  HttpResponse<byte[]> metrics() throws IOException {
    return HttpResponse.ok(metrics.scrape())
        .contentType(Metrics.CONTENT_TYPE)
        .header("Cache-Control", "no-store");
  }
}
