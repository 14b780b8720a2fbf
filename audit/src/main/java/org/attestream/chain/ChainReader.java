package org.attestream.chain;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.attestream.record.AnchorTarget;
import org.attestream.record.Hash;
import org.attestream.record.TreeHead;

/**
 * Reads anchors from a chain, with no archive state and no log query wider than one block. Any
 * method may throw {@link ChainUnavailable}; one that takes a target first does {@link #check}.
 * Thread-safe.
 */
public final class ChainReader {
  private static final int INVALID_PARAMS = -32602;
  private static final long YEAR_10000 = 253_402_300_800L;

  private final JsonRpc rpc;
  private final Set<AnchorTarget> checked = ConcurrentHashMap.newKeySet();

  public ChainReader(URI rpc) {
    this(new JsonRpc(rpc));
  }

  public ChainReader(JsonRpc rpc) {
    this.rpc = rpc;
  }

  public long chainId() {
    return RpcValues.quantity(rpc.call("eth_chainId"), "chain id");
  }

  /**
   * Confirms that the endpoint serves the target's chain, and that the contract is the released
   * one.
   *
   * @throws ChainUnavailable for another chain, or for no code at all, as a lagging node shows
   * @throws WrongContract for other code
   */
  public void check(AnchorTarget target) {
    long chainId = chainId();
    if (chainId != target.chainId()) {
      throw new ChainUnavailable(
          "the RPC endpoint serves chain %s, but the anchors are on chain %s; use an endpoint for that"
              .formatted(chainId, target.chainId()));
    }
    byte[] code =
        RpcValues.data(
            rpc.call("eth_getCode", target.contract().toString(), "latest"), "contract code");
    if (code.length == 0) {
      throw ChainUnavailable.behind("knows no contract at " + target.contract());
    }
    if (!Hash.keccak(code).equals(ReleasedContract.CODE_HASH)) {
      throw new WrongContract(target, Hash.keccak(code));
    }
    checked.add(target);
  }

  private void checkOnce(AnchorTarget target) {
    if (!checked.contains(target)) {
      check(target);
    }
  }

  /**
   * The newest anchor that the endpoint knows. A node that has stalled looks like a quiet chain:
   * the time of {@link #latestBlock} says how fresh the answer is.
   */
  public Optional<ChainAnchor> latest(AnchorTarget target) {
    List<ChainAnchor> anchors = newestBlock(target);
    return anchors.isEmpty() ? Optional.empty() : Optional.of(anchors.get(anchors.size() - 1));
  }

  /** Every anchor, oldest first. */
  public List<ChainAnchor> history(AnchorTarget target) {
    return history(target, 0);
  }

  /** Every anchor larger than {@code afterSize}, oldest first, at one query for each block. */
  public List<ChainAnchor> history(AnchorTarget target, long afterSize) {
    Deque<ChainAnchor> history = new ArrayDeque<>();
    List<ChainAnchor> block = newestBlock(target);
    while (!block.isEmpty()) {
      for (int i = block.size() - 1; i >= 0 && block.get(i).head().size() > afterSize; i--) {
        history.addFirst(block.get(i));
      }
      ChainAnchor first = block.get(0);
      if (first.previousSize() <= Math.max(0, afterSize)) {
        break;
      }
      block = inBlock(target, first.previousBlock(), first.previousSize());
    }
    return List.copyOf(history);
  }

  private List<ChainAnchor> newestBlock(AnchorTarget target) {
    checkOnce(target);
    requireSynced();
    Map<String, String> call =
        Map.of(
            "to",
            target.contract().toString(),
            "data",
            ReleasedContract.LATEST_SELECTOR + RpcValues.word(target.account()));
    List<String> words = RpcValues.words(rpc.call("eth_call", call, "latest"), 3, "contract state");
    TreeHead stored =
        new TreeHead(RpcValues.quantity(words.get(1), "size"), Hash.parse(words.get(0)));
    long block = RpcValues.quantity(words.get(2), "block number");
    if (stored.equals(new TreeHead(0, Hash.ZERO)) && block == 0) {
      return List.of();
    }
    List<ChainAnchor> anchors = inBlock(target, block, stored.size());
    if (!anchors.get(anchors.size() - 1).head().equals(stored)) {
      throw ChainUnavailable.nonsense("the contract's state and its last event differ");
    }
    return anchors;
  }

  private void requireSynced() {
    JsonNode syncing;
    try {
      syncing = rpc.call("eth_syncing");
    } catch (RpcRefusal e) {
      return; // Many hosted endpoints do not offer the method.
    }
    if (syncing.isObject() || syncing.asBoolean()) {
      throw ChainUnavailable.behind("is still syncing");
    }
  }

  /** A block's anchors, which must form an unbroken run that ends at {@code lastSize}. */
  private List<ChainAnchor> inBlock(AnchorTarget target, long block, long lastSize) {
    Map<String, Object> filter =
        Map.of(
            "fromBlock", RpcValues.quantity(block),
            "toBlock", RpcValues.quantity(block),
            "address", target.contract().toString(),
            "topics",
                List.of(ReleasedContract.ANCHORED_TOPIC, "0x" + RpcValues.word(target.account())));
    List<ChainAnchor> anchors = RpcValues.anchors(rpc.call("eth_getLogs", filter), target);
    boolean whole = !anchors.isEmpty();
    long size = lastSize;
    for (int i = anchors.size() - 1; i >= 0; i--) {
      ChainAnchor anchor = anchors.get(i);
      whole &=
          anchor.block() == block
              && anchor.head().size() == size
              && (anchor.previousBlock() == block) == (i > 0);
      size = anchor.previousSize();
    }
    if (!whole) {
      throw ChainUnavailable.behind("did not give all the anchors of block " + block);
    }
    return anchors;
  }

  /**
   * The target's anchors in a transaction. Empty means that it was mined and made none: it failed,
   * or involved another contract or account. One that the endpoint does not know proves nothing, so
   * that is a {@link ChainUnavailable}.
   */
  public List<ChainAnchor> anchorsIn(AnchorTarget target, Hash transaction) {
    return transaction(target, transaction)
        .orElseThrow(() -> ChainUnavailable.behind("knows no mined transaction " + transaction))
        .anchors();
  }

  /** Empty if the endpoint knows no mined transaction with this hash. */
  public Optional<MinedTransaction> transaction(AnchorTarget target, Hash hash) {
    checkOnce(target);
    JsonNode receipt = rpc.call("eth_getTransactionReceipt", hash.toString());
    if (receipt.isNull() || receipt.path("blockNumber").isNull()) {
      return Optional.empty();
    }
    long block = RpcValues.quantity(receipt.path("blockNumber"), "block number");
    long status = RpcValues.quantity(receipt.path("status"), "status");
    List<ChainAnchor> anchors = RpcValues.anchors(receipt.path("logs"), target);
    if (!RpcValues.hash(receipt.path("transactionHash"), "transaction hash").equals(hash)
        || (status != 1 && (status != 0 || !anchors.isEmpty()))
        || anchors.stream().anyMatch(a -> a.block() != block || !a.transaction().equals(hash))) {
      throw ChainUnavailable.nonsense("a receipt that does not fit transaction " + hash);
    }
    // Some nodes go on serving the receipts of a block that a reorganisation removed.
    if (!block(block).hash().equals(RpcValues.hash(receipt.path("blockHash"), "block hash"))) {
      return Optional.empty();
    }
    long gasUsed = RpcValues.quantity(receipt.path("gasUsed"), "gas figure");
    return Optional.of(new MinedTransaction(hash, block, status == 1, gasUsed, anchors));
  }

  public Instant blockTime(long number) {
    return block(number).time();
  }

  public Block block(long number) {
    Block block =
        tagged(RpcValues.quantity(number))
            .orElseThrow(() -> ChainUnavailable.behind("knows no block " + number));
    if (block.number() != number) {
      throw ChainUnavailable.nonsense("block " + block.number() + " for block " + number);
    }
    return block;
  }

  public Block latestBlock() {
    return tagged("latest").orElseThrow(() -> ChainUnavailable.nonsense("no latest block"));
  }

  /** Empty if the chain has finalized nothing, or has no notion of finality. */
  public Optional<Block> finalizedBlock() {
    try {
      return tagged("finalized");
    } catch (RpcRefusal e) {
      if (e.code() == INVALID_PARAMS || e.says("finalized|unknown block|invalid block")) {
        return Optional.empty();
      }
      throw e;
    }
  }

  private Optional<Block> tagged(String tag) {
    JsonNode block = rpc.call("eth_getBlockByNumber", tag, false);
    if (block.isNull()) {
      return Optional.empty();
    }
    long seconds = RpcValues.quantity(block.path("timestamp"), "block time");
    if (seconds >= YEAR_10000) {
      throw ChainUnavailable.nonsense("a bad block time");
    }
    return Optional.of(
        new Block(
            RpcValues.quantity(block.path("number"), "block number"),
            RpcValues.hash(block.path("hash"), "block hash"),
            Instant.ofEpochSecond(seconds)));
  }
}
