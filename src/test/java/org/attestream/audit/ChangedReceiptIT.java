package org.attestream.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.attestream.audit.Verifiers.vector;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import org.attestream.TestChain;
import org.attestream.anchor.AnchorContract;
import org.attestream.audit.Verifiers.Case;
import org.attestream.audit.Verifiers.Result;
import org.attestream.audit.Verifiers.Verifier;
import org.attestream.record.AnchorTarget;
import org.attestream.record.Hash;
import org.attestream.record.Receipt;
import org.attestream.record.SigningKey;
import org.attestream.record.TreeHead;
import org.attestream.record.Trust;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The same cases in the browser, and for both verifiers those that need a chain. */
class ChangedReceiptIT extends ChangedReceiptTest {
  @Override
  Verifier verifier() {
    return Verifier.BROWSER;
  }

  @ParameterizedTest
  @EnumSource
  void noChangedAnchorPassesOnARealChain(Verifier verifier) throws Exception {
    URI rpc = TestChain.embedded().rpcUrl();
    Receipt signed = Receipt.parse(vector("receipts/kind-delivery.json"));
    AnchorTarget target = deploy();
    AnchorTarget second = deploy();
    Hash earlier = TestChain.anchor(rpc, target, new TreeHead(3, Hash.OF_EMPTY_FILE));
    Hash transaction = TestChain.anchor(rpc, target, signed.proof().checkpoint().head());
    Trust keys = Trust.parse(vector("trust/trust.json"));
    byte[] trust =
        bytes(new Trust(keys.logKey(), keys.provider(), List.of(target, second)).toJson());
    ObjectNode honest = anchored(signed, target, transaction);

    List<JsonNode> receipts =
        new ArrayList<>(
            List.of(
                honest,
                anchored(signed, target, earlier),
                anchored(signed, second, transaction),
                signed.toJson()));
    for (JsonNode link : changes(honest.get("anchor"))) {
      receipts.add(honest.deepCopy().set("anchor", link));
    }
    List<Case> cases = new ArrayList<>();
    receipts.forEach(
        json -> cases.add(new Case(json.get("anchor").toString(), bytes(json), trust, null, rpc)));
    receipts.forEach(
        json -> cases.add(new Case(json.get("anchor").toString(), bytes(json), trust, null, null)));
    List<Result> results = Verifiers.run(verifier, cases);

    assertThat(results.subList(0, 4))
        .extracting(Result::verdict)
        .containsExactly("verified", "wrong", "wrong", "could-not-check");
    assertThat(results.subList(1, receipts.size()))
        .noneMatch(result -> result.verdict().equals("verified"));
    // Only a chain can tell a transaction from another, so without one no result may vouch for it.
    assertThat(results.subList(receipts.size(), results.size()))
        .filteredOn(result -> !result.verdict().equals("wrong"))
        .hasSize(5)
        .allMatch(result -> result.reason().contains("the anchor was not checked"));
  }

  private static AnchorTarget deploy() throws IOException {
    SigningKey account = SigningKey.random();
    TestChain.embedded().fund(account.address());
    return AnchorContract.deploy(TestChain.embedded().rpcUrl(), account);
  }

  private static ObjectNode anchored(Receipt signed, AnchorTarget target, Hash transaction) {
    return new Receipt(signed.entry(), signed.proof(), new Receipt.AnchorLink(target, transaction))
        .toJson();
  }
}
