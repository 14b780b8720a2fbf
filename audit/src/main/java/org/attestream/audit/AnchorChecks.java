package org.attestream.audit;

import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import org.attestream.chain.ChainAnchor;
import org.attestream.chain.ChainReader;
import org.attestream.chain.ChainUnavailable;
import org.attestream.chain.WrongContract;
import org.attestream.record.AnchorTarget;
import org.attestream.record.Receipt;
import org.attestream.record.TreeHead;

/** Looks on the chain for a checkpoint. An endpoint's trouble never counts against the receipt. */
final class AnchorChecks {
  private AnchorChecks() {}

  static List<Check> run(URI rpc, Receipt.AnchorLink link, TreeHead head) {
    AnchorTarget target = link.target();
    ChainReader chain = new ChainReader(rpc);
    List<Check> checks = new ArrayList<>();
    try {
      chain.check(target);
      checks.add(Check.passed("chain", "the endpoint serves chain " + target.chainId()));
      checks.add(Check.passed("contract", target.contract() + " runs the released contract"));
      checks.add(anchor(chain.anchorsIn(target, link.transaction()), link, head));
    } catch (WrongContract e) {
      checks.add(Check.failed("contract", String.valueOf(e.getMessage())));
    } catch (ChainUnavailable e) {
      checks.add(Check.unknown(Verification.ANCHOR, String.valueOf(e.getMessage())));
    }
    return checks;
  }

  private static Check anchor(List<ChainAnchor> anchors, Receipt.AnchorLink link, TreeHead head) {
    for (ChainAnchor anchor : anchors) {
      if (anchor.head().equals(head)) {
        return Check.passed(
            Verification.ANCHOR,
            "block " + anchor.block() + " holds the checkpoint's size and root");
      }
    }
    return Check.failed(
        Verification.ANCHOR,
        "transaction %s does not anchor the checkpoint: expected %s, found %s"
            .formatted(
                link.transaction(), head, anchors.isEmpty() ? "no anchor" : anchors.get(0).head()));
  }
}
