package org.attestream.chain;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.attestream.FaultyRpc;
import org.attestream.FaultyRpc.Reply;
import org.attestream.TestChain;
import org.attestream.record.Address;
import org.attestream.record.AnchorTarget;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.Malformed;
import org.attestream.record.SigningKey;
import org.attestream.record.TreeHead;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChainReaderIT {
  private static final List<Hash> SENT = new ArrayList<>();
  private static AnchorTarget target;
  private static JsonRpc node;

  private FaultyRpc faulty;
  private ChainReader reader;
  private final List<Long> pauses = new ArrayList<>();

  private static TreeHead head(long size) {
    return new TreeHead(size, Hash.sha256(("root " + size).getBytes(UTF_8)));
  }

  /** Size 1 alone; 2, 3 and 4 in one block; 5 after a gap. */
  @BeforeAll
  static void anchorFiveHeads() {
    URI rpc = TestChain.rpcUrl();
    node = new JsonRpc(rpc);
    target = TestChain.deploy(TestChain.fundedAccount());
    SENT.add(TestChain.anchor(rpc, target, head(1)));
    node.call("evm_setAutomine", false);
    LongStream.of(2, 3, 4).forEach(size -> SENT.add(TestChain.send(rpc, target, head(size))));
    node.call("anvil_mine", 3);
    node.call("evm_setAutomine", true);
    SENT.add(TestChain.anchor(rpc, target, head(5)));
  }

  @BeforeEach
  void connect() throws IOException {
    faulty = new FaultyRpc(TestChain.rpcUrl());
    reader = new ChainReader(new JsonRpc(faulty.url(), 1 << 16, pauses::add));
  }

  @AfterEach
  void disconnect() {
    faulty.close();
  }

  @Test
  void historyIsWalkedOneBlockAtATime() {
    List<JsonNode> filters = new ArrayList<>();
    faulty.on(
        "eth_getLogs",
        (params, result) -> {
          filters.add(params.get(0));
          return result.get();
        });
    List<ChainAnchor> history = reader.history(target);
    assertThat(history).map(ChainAnchor::transaction).isEqualTo(SENT);
    assertThat(filters).hasSize(3).allMatch(f -> f.get("fromBlock").equals(f.get("toBlock")));
    for (int after = 0; after <= 5; after++) {
      assertThat(reader.history(target, after)).isEqualTo(history.subList(after, 5));
    }
    assertThat(reader.latest(target).map(ChainAnchor::head)).contains(head(5));
    assertThat(reader.anchorsIn(target, SENT.get(2))).containsExactly(history.get(2));
    assertThat(reader.finalizedBlock().orElseThrow().number())
        .isGreaterThanOrEqualTo(history.get(4).block());
  }

  @Test
  void anotherAccountOrContractHasNoneOfTheAnchors() {
    SigningKey other = TestChain.fundedAccount();
    Address twin = TestChain.deploy(other).contract();
    for (AnchorTarget wrong :
        List.of(
            new AnchorTarget(target.chainId(), target.contract(), other.address()),
            new AnchorTarget(target.chainId(), twin, target.account()))) {
      assertThat(reader.history(wrong)).isEmpty();
      assertThat(reader.anchorsIn(wrong, SENT.get(0))).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {4, 5, 1L << 53})
  void sizeThatDoesNotGrowOrIsTooLargeReverts(long size) {
    Hash reverted = TestChain.anchor(TestChain.rpcUrl(), target, head(size));
    assertThat(reader.transaction(target, reverted).orElseThrow().succeeded()).isFalse();
    assertThat(reader.anchorsIn(target, reverted)).isEmpty();
  }

  @Test
  void otherCodeIsRefusedAndAnotherChainCannotBeChecked() {
    assertThatThrownBy(
            () -> reader.latest(new AnchorTarget(1, target.contract(), target.account())))
        .isInstanceOf(ChainUnavailable.class)
        .hasMessageContaining("serves chain 31337");
    faulty.on("eth_getCode", (params, result) -> new TextNode(result.get().asText() + "00"));
    assertThatThrownBy(() -> reader.latest(target)).isInstanceOf(WrongContract.class);
  }

  @Test
  void laggingEndpointCannotCheck() {
    assertThatThrownBy(() -> reader.anchorsIn(target, Hash.ZERO))
        .isInstanceOf(ChainUnavailable.class);
    assertThatThrownBy(() -> reader.blockTime(1L << 40)).isInstanceOf(ChainUnavailable.class);
    faulty.on("eth_syncing", (params, result) -> Json.object().put("currentBlock", "0x1"));
    assertThatThrownBy(() -> reader.latest(target)).hasMessageContaining("syncing");
    faulty.on("eth_getCode", (params, result) -> new TextNode("0x"));
    assertThatThrownBy(() -> reader.check(target)).isInstanceOf(ChainUnavailable.class);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void anyEventLeftOutIsNoticed(long size) {
    String omitted = SENT.get((int) size - 1).toString();
    faulty.on(
        "eth_getLogs",
        (params, result) -> {
          ArrayNode kept = Json.object().arrayNode();
          for (JsonNode log : result.get()) {
            if (!log.get("transactionHash").asText().equals(omitted)) {
              kept.add(log);
            }
          }
          return kept;
        });
    assertThatThrownBy(() -> reader.history(target)).isInstanceOf(ChainUnavailable.class);
  }

  @Test
  void damagedAnswerGivesTheTruthOrCannotCheck() {
    List<ChainAnchor> truth = reader.anchorsIn(target, SENT.get(0));
    JsonNode receipt = node.call("eth_getTransactionReceipt", SENT.get(0).toString());
    List<JsonNode> junk =
        List.of(NullNode.instance, new TextNode("0x"), new TextNode("0xzz"), Json.object());
    for (String path : List.of("", "/logs/0")) {
      for (Map.Entry<String, JsonNode> field : receipt.at(path).properties()) {
        for (JsonNode value : junk) {
          JsonNode damaged = receipt.deepCopy();
          ((ObjectNode) damaged.at(path)).set(field.getKey(), value);
          faulty.on("eth_getTransactionReceipt", (params, result) -> damaged);
          try {
            assertThat(reader.anchorsIn(target, SENT.get(0))).as(field.getKey()).isEqualTo(truth);
          } catch (ChainUnavailable e) {
            assertThat(e).hasMessageContaining("RPC endpoint");
          }
        }
      }
    }
  }

  @Test
  void rateLimitIsRetriedWithGrowingPauses() {
    faulty.on(
        "eth_chainId",
        (params, result) ->
            switch (pauses.size()) {
              case 0, 1, 2 -> throw new Reply(429, "slow down");
              case 3, 4 -> throw Reply.error(-32005, "Rate limit exceeded");
              default -> result.get();
            });
    assertThat(reader.chainId()).isEqualTo(target.chainId());
    assertThat(pauses).hasSize(5).isSorted().doesNotHaveDuplicates();
  }

  @Test
  void noFailureShowsTheUrl() {
    for (Reply reply :
        List.of(
            Reply.error(-32000, "bad key " + FaultyRpc.API_KEY + " in " + faulty.url()),
            new Reply(429, "forever"),
            new Reply(401, faulty.url().toString()),
            new Reply(200, "<html>" + faulty.url()),
            new Reply(200, "[".repeat(5000)),
            new Reply(200, " ".repeat(1 << 17)))) {
      faulty.fail("*", reply);
      assertUnavailableWithoutUrl();
    }
    faulty.close();
    assertUnavailableWithoutUrl();
    assertThatThrownBy(() -> new ChainReader(URI.create("wss://127.0.0.1/" + FaultyRpc.API_KEY)))
        .isInstanceOf(Malformed.class)
        .hasMessageNotContaining(FaultyRpc.API_KEY);
  }

  private void assertUnavailableWithoutUrl() {
    assertThatThrownBy(reader::chainId)
        .isInstanceOf(ChainUnavailable.class)
        .hasNoCause()
        .hasMessageNotContainingAny(FaultyRpc.API_KEY, "127.0.0.1");
  }
}
