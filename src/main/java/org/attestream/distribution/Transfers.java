package org.attestream.distribution;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.attestream.api.Page;
import org.attestream.api.TransferOffer;
import org.attestream.ledger.Appended;
import org.attestream.ledger.Ledger;
import org.attestream.ledger.Paging;
import org.attestream.record.Address;
import org.attestream.record.CanonicalJson;
import org.attestream.record.Distribution;
import org.attestream.record.Endorsement;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.RecordId;
import org.attestream.record.Signature;
import org.attestream.record.Transfer;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.attestream.rules.Rules;
import org.jdbi.v3.core.Jdbi;

/** Holds a transfer from its creator's signature until its recipient's. Thread-safe. */
public final class Transfers {
  /** The recipient's use of the nonce shows the distribution, if it is this one. */
  private static final String OFFERS =
      """
      SELECT t.*, (SELECT c.record FROM nonces c JOIN nonces r USING (nonce, record)
                   WHERE c.nonce = t.nonce AND c.signer = t.creator AND r.signer = t.recipient) AS distribution
      FROM transfers t\
      """;

  private final Jdbi jdbi;
  private final Ledger ledger;

  private record Row(long position, TransferOffer offer) {}

  public Transfers(Jdbi jdbi, Ledger ledger) {
    this.jdbi = jdbi;
    this.ledger = ledger;
  }

  /** Keeps the offer. The same statement again gives the same offer. */
  public TransferOffer offer(Transfer transfer, Signature signature) {
    Hash id = transfer.digest(ledger.domain());
    Ledger.requireValid(new Endorsement("creator", transfer.creator(), signature, id));
    try {
      ledger.read(
          state -> {
            Rules rules = new Rules(state, ledger.provider());
            rules.requireFresh(transfer.creator(), transfer.nonce());
            rules.checkTransfer(transfer);
            return transfer;
          });
    } catch (Refusal refusal) {
      // An offer that was accepted has used its own nonce.
      return find(id).orElseThrow(() -> refusal);
    }
    int inserted =
        jdbi.withHandle(
            sql ->
                sql.execute(
                    """
                    INSERT INTO transfers (id, creator, recipient, nonce, statement, signature, created)
                    VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING\
                    """,
                    id,
                    transfer.creator(),
                    transfer.recipient(),
                    transfer.nonce(),
                    CanonicalJson.bytes(transfer.toJson()),
                    signature.bytes(),
                    ledger.now()));
    return inserted == 1
        ? new TransferOffer(id, transfer.toJson(), signature, null)
        : find(id)
            .orElseThrow(
                () ->
                    new Refusal(
                        Code.NONCE_REUSED,
                        "another of your transfer offers has this nonce; sign again with a fresh"
                            + " one"));
  }

  /** An offer that the party made or was made. */
  public TransferOffer get(Hash id, Address party) {
    TransferOffer offer =
        find(id)
            .orElseThrow(() -> new Refusal(Code.UNKNOWN_OFFER, "there is no transfer offer " + id));
    Transfer transfer = offer.transfer();
    if (!party.equals(transfer.creator()) && !party.equals(transfer.recipient())) {
      throw new Refusal(Code.NOT_OWNER, "transfer offer " + id + " is between other parties");
    }
    return offer;
  }

  public Page<TransferOffer> list(Address party, Paging paging) {
    List<Row> rows =
        query(
            OFFERS
                + " WHERE (creator = ? OR recipient = ?) AND position > ? ORDER BY position LIMIT"
                + " ?",
            party,
            party,
            paging.afterId(0),
            paging.rows());
    Page<Row> page = Page.of(rows, paging.limit(), Row::position);
    return new Page<>(page.items().stream().map(Row::offer).toList(), page.next());
  }

  public Appended accept(Hash id, Address recipient, Signature signature) {
    TransferOffer offer = get(id, recipient);
    Transfer transfer = offer.transfer();
    if (!recipient.equals(transfer.recipient())) {
      throw new Refusal(
          Code.NOT_OWNER,
          "only its recipient, " + transfer.recipient() + ", can accept this offer");
    }
    return ledger.append(new Distribution(transfer, offer.signature(), signature));
  }

  /** Forgets offers that nobody accepted for that long. */
  void expire(Duration after) {
    jdbi.useHandle(
        sql ->
            sql.execute(
                "DELETE FROM transfers WHERE id IN (SELECT id FROM ("
                    + OFFERS
                    + " WHERE created < ?) old WHERE distribution IS NULL)",
                ledger.now() - after.toMillis()));
  }

  private Optional<TransferOffer> find(Hash id) {
    return query(OFFERS + " WHERE id = ?", id).stream().map(Row::offer).findFirst();
  }

  private List<Row> query(String query, Object... arguments) {
    return jdbi.withHandle(
        sql ->
            sql.select(query, arguments)
                .map(
                    row ->
                        new Row(
                            row.getColumn("position", Long.class),
                            new TransferOffer(
                                row.getColumn("id", Hash.class),
                                Json.parse(row.getColumn("statement", byte[].class)),
                                row.getColumn("signature", Signature.class),
                                row.getColumn("distribution", RecordId.class))))
                .list());
  }
}
