package org.attestream.anchor;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.attestream.chain.MinedTransaction;
import org.attestream.record.AnchorTarget;
import org.attestream.record.Hash;
import org.attestream.record.Hex;
import org.attestream.record.TreeHead;
import org.jdbi.v3.core.Handle;

/** One target's rows, for the holder of the sender's lock. Each change is durable on return. */
final class AnchorStore {
  private static final String OF_TARGET =
      Anchors.SELECT
          + """
          WHERE a.target = (
            SELECT id FROM anchored_targets WHERE chain_id = ? AND contract = ? AND account = ?)
          """;
  private static final String ON_CHAIN = "AND a.state IN ('mined', 'final') ";

  private final Handle handle;
  private final AnchorTarget target;

  AnchorStore(Handle handle, AnchorTarget target) {
    this.handle = handle;
    this.target = target;
  }

  /** Pending and mined anchors, oldest first. */
  List<Anchor> unsettled() {
    return select("AND a.state IN ('pending', 'mined') ORDER BY a.size");
  }

  List<Anchor> finalAbove(long size) {
    return select("AND a.state = 'final' AND a.size > ? ORDER BY a.size", size);
  }

  Optional<Anchor> newestOnChain() {
    return select(ON_CHAIN + "ORDER BY a.size DESC LIMIT 1").stream().findFirst();
  }

  private List<Anchor> select(String rest, Object... more) {
    Stream<Object> key = Stream.of(target.chainId(), target.contract(), target.account());
    return Anchors.select(handle, OF_TARGET + rest, Stream.concat(key, Stream.of(more)).toArray());
  }

  /** Newest first. None for an anchor that was learned from the chain. */
  List<SignedTransaction> transactions(Anchor anchor) {
    return handle
        .select("SELECT * FROM anchor_transactions WHERE anchor = ? ORDER BY id DESC", anchor.id())
        .map(
            row -> {
              BigDecimal tip = row.getColumn("tip", BigDecimal.class);
              return new SignedTransaction(
                  row.getColumn("nonce", Long.class),
                  row.getColumn("gas_limit", Long.class),
                  new Fee(
                      row.getColumn("max_fee", BigDecimal.class).toBigInteger(),
                      tip == null ? null : tip.toBigInteger()),
                  Hex.format(row.getColumn("signed", byte[].class)),
                  Instant.ofEpochMilli(row.getColumn("signed_at", Long.class)));
            })
        .list();
  }

  void add(TreeHead head, SignedTransaction transaction) {
    handle.useTransaction(h -> attach(insert(head, transaction.hash()), transaction));
  }

  void adopt(TreeHead head, MinedTransaction mined, Anchor.State state, Instant time) {
    handle.useTransaction(h -> mined(insert(head, mined.hash()), mined, state, time));
  }

  private long insert(TreeHead head, Hash transaction) {
    return handle
        .select(
            """
            WITH target AS (
              INSERT INTO anchored_targets (chain_id, contract, account, rank)
              SELECT ?, ?, ?, coalesce(max(rank), 0) + 1 FROM anchored_targets
              ON CONFLICT (chain_id, contract, account) DO UPDATE SET rank = excluded.rank
              RETURNING id)
            INSERT INTO anchors (target, size, root, state, transaction, time)
            SELECT id, ?, ?, 'pending', ?, 0 FROM target
            RETURNING id
            """,
            target.chainId(),
            target.contract(),
            target.account(),
            head.size(),
            head.root(),
            transaction)
        .mapTo(Long.class)
        .one();
  }

  void attach(long anchor, SignedTransaction transaction) {
    BigInteger tip = transaction.fee().tip();
    handle
        .createUpdate(
            """
            WITH stored AS (
              INSERT INTO anchor_transactions
                (anchor, nonce, gas_limit, max_fee, tip, signed, signed_at)
              VALUES (:anchor, :nonce, :gas, :fee, :tip, :signed, :time))
            UPDATE anchors SET transaction = :hash, time = :time WHERE id = :anchor
            """)
        .bind("anchor", anchor)
        .bind("nonce", transaction.nonce())
        .bind("gas", transaction.gasLimit())
        .bind("fee", new BigDecimal(transaction.fee().max()))
        .bind("tip", tip == null ? null : new BigDecimal(tip))
        .bind("signed", Hex.parse(transaction.hex()))
        .bind("time", transaction.signedAt().toEpochMilli())
        .bind("hash", transaction.hash())
        .execute();
  }

  void mined(long anchor, MinedTransaction mined, Anchor.State state, Instant time) {
    handle.execute(
        "UPDATE anchors SET state = ?, transaction = ?, block = ?, gas_used = ?, time = ? WHERE id"
            + " = ?",
        state.toString(),
        mined.hash(),
        mined.block(),
        mined.gasUsed(),
        time.toEpochMilli(),
        anchor);
  }

  void reopen(Anchor anchor) {
    handle.execute(
        "UPDATE anchors SET state = 'pending', block = 0, gas_used = 0 WHERE id = ?", anchor.id());
  }

  void abandon(Anchor anchor, long gasUsed) {
    handle.execute(
        "UPDATE anchors SET state = 'abandoned', gas_used = ? WHERE id = ?", gasUsed, anchor.id());
  }
}
