package org.attestream.http.routes;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import org.attestream.access.Role;
import org.attestream.anchor.Anchor;
import org.attestream.anchor.Anchorer;
import org.attestream.anchor.Anchors;
import org.attestream.anchor.LogAnchoring;
import org.attestream.api.AnchorSummary;
import org.attestream.api.Anchoring;
import org.attestream.api.Page;
import org.attestream.http.Allow;
import org.attestream.http.internal.Answers;
import org.attestream.http.internal.admission.Api;
import org.attestream.ledger.Paging;

/** Anchoring on demand, and the anchors so far. */
@Api
@Controller("/v1/anchors")
final class AnchorController {
  private final LogAnchoring anchoring;
  private final Anchors anchors;

  AnchorController(LogAnchoring anchoring, Anchors anchors) {
    this.anchoring = anchoring;
    this.anchors = anchors;
  }

  @Post
  @Allow(Role.PROVIDER)
  HttpResponse<byte[]> anchorNow() {
    Anchorer.Result result = anchoring.anchorNow();
    return Answers.json(new Anchoring(result.isNew(), summary(result.anchor())));
  }

  @Get
  @Allow({Role.PROVIDER, Role.AUDITOR})
  HttpResponse<byte[]> list(Paging paging) {
    Page<Anchor> page =
        Page.of(
            anchors.list(paging.afterId(Long.MAX_VALUE), paging.rows()),
            paging.limit(),
            Anchor::id);
    return Answers.json(
        new Page<>(page.items().stream().map(AnchorController::summary).toList(), page.next()));
  }

  static AnchorSummary summary(Anchor anchor) {
    boolean pending = anchor.state() == Anchor.State.PENDING;
    return new AnchorSummary(
        anchor.target(),
        anchor.size(),
        anchor.root(),
        anchor.transaction(),
        pending ? null : anchor.block(),
        pending ? null : anchor.gasUsed(),
        anchor.state().toString(),
        anchor.time().toEpochMilli());
  }
}
