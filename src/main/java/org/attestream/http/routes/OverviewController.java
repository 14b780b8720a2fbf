package org.attestream.http.routes;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import java.util.List;
import org.attestream.access.Role;
import org.attestream.anchor.Anchor;
import org.attestream.anchor.Anchors;
import org.attestream.anchor.LogAnchoring;
import org.attestream.api.Overview;
import org.attestream.http.Allow;
import org.attestream.http.internal.Answers;
import org.attestream.http.internal.admission.Api;
import org.attestream.http.internal.binding.Parameters.ClientVersion;
import org.attestream.ledger.Ledger;
import org.attestream.ledger.Overviews;
import org.attestream.ledger.Paging;

/** The console's first screen, as data. */
@Api
@Controller("/v1")
final class OverviewController {
  /** One anchor alone may cover one record or a million, so the cost is taken over several. */
  private static final int RECENT_ANCHORS = 20;

  private final Overviews overviews;
  private final Ledger ledger;
  private final LogAnchoring anchoring;
  private final Anchors anchors;

  OverviewController(Overviews overviews, Ledger ledger, LogAnchoring anchoring, Anchors anchors) {
    this.overviews = overviews;
    this.ledger = ledger;
    this.anchoring = anchoring;
    this.anchors = anchors;
  }

  @Get("/overview")
  @Allow({Role.PROVIDER, Role.AUDITOR})
  HttpResponse<byte[]> overview(Overviews.Filter filter, Paging paging, ClientVersion client) {
    return Answers.json(overviews.read(filter, paging, anchorStatus(), client.value()));
  }

  private Overview.AnchorStatus anchorStatus() {
    LogAnchoring.Health health = anchoring.health();
    long size = ledger.checkpoint().head().size();
    // One may be pending, and one more tells where the recent ones began.
    List<Anchor> mined =
        anchors.list(Long.MAX_VALUE, RECENT_ANCHORS + 2).stream()
            .filter(anchor -> anchor.state() != Anchor.State.PENDING)
            .toList();
    int count = Math.min(mined.size(), RECENT_ANCHORS);
    long before = count < mined.size() ? mined.get(count).size() : 0;
    return new Overview.AnchorStatus(
        size,
        health.unanchoredEntries(size),
        health.latest().map(AnchorController::summary).orElse(null),
        health.problem().orElse(null),
        count,
        mined.stream().limit(count).mapToLong(Anchor::gasUsed).sum(),
        count == 0 ? 0 : mined.get(0).size() - before);
  }
}
