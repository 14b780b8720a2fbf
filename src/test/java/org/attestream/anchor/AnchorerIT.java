package org.attestream.anchor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.attestream.Eventually;
import org.attestream.FaultyRpc;
import org.attestream.FaultyRpc.Reply;
import org.attestream.TestChain;
import org.attestream.TestDatabase;
import org.attestream.anchor.Anchor.State;
import org.attestream.chain.ChainReader;
import org.attestream.chain.JsonRpc;
import org.attestream.ledger.Columns;
import org.attestream.local.LocalPostgres;
import org.attestream.record.Address;
import org.attestream.record.AnchorTarget;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.SigningKey;
import org.attestream.record.TreeHead;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AnchorerIT {
  private static final long GWEI = 1_000_000_000;
  private static final Duration NO_WAIT = Duration.ZERO;

  private final AtomicLong size = new AtomicLong(1);
  private final JsonRpc node = new JsonRpc(TestChain.rpcUrl());
  private final ChainReader chain = new ChainReader(node);
  private final SigningKey account = TestChain.fundedAccount();
  private AnchorTarget target = TestChain.deploy(account);
  private Jdbi jdbi;
  private Anchors anchors;
  private FaultyRpc rpc;

  @BeforeEach
  void connect() throws IOException {
    rpc = new FaultyRpc(TestChain.rpcUrl());
    newDatabase();
  }

  private void newDatabase() throws IOException {
    TestDatabase database = TestDatabase.create();
    try (InputStream in = Anchors.class.getResourceAsStream("/db/migrations/V2__anchors.sql")) {
      String sql =
          new String(in.readAllBytes(), UTF_8).replace("${server_role}", LocalPostgres.SERVER_ROLE);
      Jdbi.create(database.ownerUrl()).useHandle(h -> h.createScript(sql).execute());
    }
    jdbi = Jdbi.create(database.serverUrl()).installPlugin(new Columns());
    anchors = new Anchors(jdbi);
  }

  @AfterEach
  void restoreTheSharedChain() {
    rpc.close();
    node.call("anvil_dropAllTransactions");
    node.call("evm_setAutomine", true);
    setBaseFee(1);
  }

  private void setBaseFee(long gwei) {
    node.call("anvil_setNextBlockBaseFeePerGas", "0x" + Long.toHexString(gwei * GWEI));
    node.call("anvil_mine", 1);
  }

  private static Hash root(long size) {
    return Hash.sha256(("root " + size).getBytes(UTF_8));
  }

  private TreeHead head() {
    long now = size.get();
    return new TreeHead(now, root(now));
  }

  private Anchorer anchorer() {
    return anchorer(Duration.ofSeconds(60), Clock.systemUTC());
  }

  private Anchorer anchorer(Duration waitLimit, Clock clock) {
    AnchorSettings settings =
        new AnchorSettings(
            BigInteger.valueOf(500 * GWEI),
            Duration.ofMinutes(3),
            waitLimit,
            Duration.ofMillis(50),
            5);
    return new Anchorer(
        jdbi, rpc.url(), account, target, this::head, AnchorerIT::root, clock, settings);
  }

  private Anchor anchorAt(long newSize) {
    size.set(newSize);
    return anchorer().anchorNow().anchor();
  }

  private Anchor leavePending() {
    Anchorer hasty = anchorer(NO_WAIT, Clock.systemUTC());
    assertThatThrownBy(hasty::anchorNow).isInstanceOf(AnchorFailed.class);
    return hasty.status().pending().orElseThrow();
  }

  private void assertChainHas(Anchor... expected) {
    assertThat(chain.history(target))
        .map(a -> List.of(a.head(), a.transaction(), a.block()))
        .isEqualTo(
            Stream.of(expected).map(a -> List.of(a.head(), a.transaction(), a.block())).toList());
  }

  private void withoutFinality() {
    rpc.on(
        "eth_getBlockByNumber",
        (params, result) ->
            params.get(0).asText().equals("finalized") ? NullNode.instance : result.get());
  }

  @Test
  void anchorCostsAtMost35000GasWhateverTheSize() {
    Anchor first = anchorAt(3);
    Anchor small = anchorAt(10);
    Anchor huge = anchorAt(Json.MAX_INTEGER);
    System.out.printf("Anchor gas: %s, %s, %s%n", first.gasUsed(), small.gasUsed(), huge.gasUsed());
    assertThat(List.of(small.gasUsed(), huge.gasUsed())).allMatch(g -> g > 21_000 && g <= 35_000);
    assertChainHas(first, small, huge);
    assertThat(huge.state()).isEqualTo(State.FINAL);
    assertThat(anchors.totalGas()).isEqualTo(first.gasUsed() + small.gasUsed() + huge.gasUsed());
    assertThat(anchors.list(Long.MAX_VALUE, 2)).containsExactly(huge, small);
    assertThat(anchors.list(small.id(), 2)).containsExactly(first);
  }

  @Test
  void nothingNewSendsNothing() {
    Anchorer.Result first = anchorer().anchorNow();
    assertThat(first.isNew()).isTrue();
    assertThat(anchorer().anchorNow()).isEqualTo(new Anchorer.Result(first.anchor(), false));
    assertChainHas(first.anchor());
  }

  @Test
  void entryIsCoveredByTheEarliestAnchorOfTheNewestTarget() {
    Anchor three = anchorAt(3);
    Anchor ten = anchorAt(10);
    assertThat(anchors.covering(2)).contains(three);
    assertThat(anchors.covering(3)).contains(ten);
    assertThat(anchors.covering(10)).isEmpty();
    target = TestChain.deploy(account);
    node.call("evm_setAutomine", false);
    leavePending();
    assertThat(anchors.covering(2)).contains(three);
    node.call("anvil_mine", 1);
    Anchor moved = anchorAt(10);
    assertThat(anchors.covering(2)).contains(moved);
    assertThat(anchors.latest()).contains(moved);
  }

  @Test
  void crashBeforeSendingEndsInTheStoredTransaction() {
    rpc.fail("eth_sendRawTransaction", Reply.error(-32000, "down"));
    Anchor stored = leavePending();
    assertChainHas();
    rpc.heal();
    assertThat(anchorAt(1).transaction()).isEqualTo(stored.transaction());
  }

  @Test
  void lostAnswerAfterSendingEndsInOneAnchor() {
    rpc.on(
        "eth_sendRawTransaction",
        (params, result) -> {
          var unused = result.get();
          throw Reply.error(-32000, "lost");
        });
    leavePending();
    rpc.heal();
    assertChainHas(anchorAt(1));
  }

  @Test
  void droppedTransactionIsSentAgain() {
    node.call("evm_setAutomine", false);
    Anchor pending = leavePending();
    node.call("anvil_dropAllTransactions");
    node.call("evm_setAutomine", true);
    assertThat(anchorAt(1).transaction()).isEqualTo(pending.transaction());
  }

  @Test
  void overdueTransactionIsReplacedOnItsNonce() {
    node.call("evm_setAutomine", false);
    Anchor first = leavePending();
    assertThat(leavePending()).isEqualTo(first);
    Anchorer later = anchorer(NO_WAIT, Clock.offset(Clock.systemUTC(), Duration.ofMinutes(4)));
    assertThatThrownBy(later::anchorNow).hasMessageContaining("pending");
    node.call("anvil_mine", 1);
    Anchor mined = anchorAt(1);
    assertThat(mined.id()).isEqualTo(first.id());
    assertThat(mined.transaction()).isNotEqualTo(first.transaction());
    assertChainHas(mined);
  }

  @Test
  void feeSpikeIsFollowedUpToTheCap() {
    rpc.fail("eth_sendRawTransaction", Reply.error(-32000, "down"));
    leavePending();
    rpc.heal();
    setBaseFee(900);
    assertThatThrownBy(() -> anchorAt(1)).hasMessageContaining("above the cap of 500");
    setBaseFee(100);
    assertChainHas(anchorAt(1));
  }

  @Test
  void chainWithNoBaseFeeGetsALegacyTransaction() {
    rpc.on(
        "eth_getBlockByNumber",
        (p, result) -> ((ObjectNode) result.get()).without("baseFeePerGas"));
    JsonNode sent = node.call("eth_getTransactionByHash", anchorAt(1).transaction().toString());
    assertThat(sent.path("type").asText()).isEqualTo("0x0");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anchorRemovedByAReorganisationIsSentAgain(boolean wasFinal) {
    if (!wasFinal) {
      withoutFinality();
    }
    Anchor kept = anchorAt(1);
    assertThat(anchorAt(2).state()).isEqualTo(wasFinal ? State.FINAL : State.MINED);
    node.call("anvil_reorg", 1, List.of());
    assertChainHas(kept);
    assertChainHas(kept, anchorAt(2));
    node.call("anvil_mine", 5);
    assertThat(anchorAt(2).state()).isEqualTo(State.FINAL);
    assertThat(anchors.count()).isEqualTo(2);
  }

  @Test
  void contractRemovedByAReorganisationIsDeployedAgain() {
    node.call("anvil_reorg", 1, List.of());
    assertThatThrownBy(() -> anchorAt(1)).hasMessageContaining("no contract");
    Eventually.holds(
        () ->
            node.call("eth_getCode", target.contract().toString(), "latest").asText().length() > 2);
    assertChainHas(anchorAt(1));
  }

  @Test
  void nonceTakenByAnotherTransactionLeadsToANewAnchor() {
    rpc.fail("eth_sendRawTransaction", Reply.error(-32000, "down"));
    leavePending();
    rpc.heal();
    TestChain.deploy(account);
    Anchor anchor = anchorAt(1);
    assertChainHas(anchor);
    assertThat(anchors.list(Long.MAX_VALUE, 9)).containsExactly(anchor);
  }

  @Test
  void backgroundWorkOutlastsAnOutageAndAnEmptyAccount() {
    rpc.fail("*", Reply.error(-32000, "down at " + rpc.url()));
    node.call("anvil_setBalance", account.address().toString(), "0x0");
    try (Anchorer anchorer = anchorer()) {
      anchorer.start(Duration.ofMillis(50));
      Eventually.holds(() -> anchorer.status().problem().isPresent());
      assertThat(anchorer.status().problem().orElseThrow()).doesNotContain(FaultyRpc.API_KEY);
      assertThat(anchorer.status().unanchoredEntries()).isEqualTo(1);
      rpc.heal();
      Eventually.holds(() -> anchorer.status().problem().orElse("").contains("send it funds"));
      TestChain.shared().fund(account.address());
      Eventually.holds(() -> anchorer.status().unanchoredEntries() == 0);
      Eventually.holds(() -> anchorer.status().problem().isEmpty());
    }
    assertChainHas(anchors.latest().orElseThrow());
  }

  @Test
  void racingServersSendOneTransaction() throws Exception {
    ExecutorService servers = Executors.newFixedThreadPool(4);
    Callable<Anchor> race = () -> anchorAt(1);
    for (Future<Anchor> result : servers.invokeAll(Collections.nCopies(4, race))) {
      assertChainHas(result.get());
    }
    servers.shutdown();
    assertThat(anchors.list(Long.MAX_VALUE, 9)).hasSize(1);
  }

  @Test
  void lostTableIsRelearnedFromTheChainAndAnOlderLogIsRefused() throws IOException {
    Anchor three = anchorAt(3);
    Anchor ten = anchorAt(10);
    newDatabase();
    assertThatThrownBy(() -> anchorAt(5)).hasMessageContaining("does not extend");
    assertThat(anchorAt(10)).isEqualTo(ten);
    assertThat(anchors.covering(0)).contains(three);
  }

  @Test
  void forkedLogIsRefused() {
    TestChain.anchor(TestChain.rpcUrl(), target, new TreeHead(2, root(99)));
    assertThatThrownBy(() -> anchorAt(5)).hasMessageContaining("does not extend");
    assertThat(anchors.latest()).isEmpty();
  }

  @Test
  void wrongChainOrCodeIsRefused() {
    rpc.on("eth_getCode", (params, result) -> new TextNode("0x00"));
    assertThatThrownBy(() -> anchorAt(1)).hasMessageContaining("not the Anchor contract");
    rpc.on("eth_chainId", (params, result) -> new TextNode("0x1"));
    assertThatThrownBy(() -> anchorAt(1)).hasMessageContaining("serves chain 1");
    assertChainHas();
  }

  @Test
  void developmentAccountsAreRefusedOnAnyOtherChain() {
    List<JsonNode> accounts = new ArrayList<>();
    node.call("eth_accounts").forEach(accounts::add);
    for (JsonNode known : accounts.subList(0, 10)) {
      assertThatThrownBy(() -> WellKnownAccounts.refuse(Address.parse(known.asText()), 1))
          .hasMessageContaining("key is public");
    }
    rpc.on("eth_chainId", (params, result) -> new TextNode("0x1"));
    SigningKey first =
        SigningKey.parse("0xac0974bec39a17e36ba4a6b4d238ff944bacb478cbed5efcae784d7bf4f2ff80");
    assertThatThrownBy(() -> AnchorContract.deploy(rpc.url(), first))
        .hasMessageContaining("key is public");
  }
}
