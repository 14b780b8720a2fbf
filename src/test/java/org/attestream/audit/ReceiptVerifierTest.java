package org.attestream.audit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.List;
import org.attestream.record.Address;
import org.attestream.record.AnchorTarget;
import org.attestream.record.Body;
import org.attestream.record.Checkpoint;
import org.attestream.record.Consent;
import org.attestream.record.Delivery;
import org.attestream.record.Domain;
import org.attestream.record.Entry;
import org.attestream.record.FeedName;
import org.attestream.record.Genesis;
import org.attestream.record.Hash;
import org.attestream.record.InclusionProof;
import org.attestream.record.LogSigner;
import org.attestream.record.Malformed;
import org.attestream.record.Nonce;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.SealKey;
import org.attestream.record.SigningKey;
import org.attestream.record.TreeHead;
import org.attestream.record.Trust;
import org.junit.jupiter.api.Test;

/** The checks that need no chain, on receipts from a provider that holds all its own keys. */
class ReceiptVerifierTest {
  private final LogSigner log = new LogSigner("example.test/log", new byte[32]);
  private final SigningKey provider = SigningKey.parse("11".repeat(32));
  private final SigningKey consumer = SigningKey.parse("22".repeat(32));
  private final Domain domain = new Domain(log.key());
  private final AnchorTarget target = new AnchorTarget(1, provider.address(), provider.address());
  private final ReceiptVerifier verifier =
      new ReceiptVerifier(new Trust(log.key(), provider.address(), List.of(target)));
  private final Receipt honest = receipt(1, delivery(provider.address(), consumer));

  @Test
  void honestReceiptIsVerifiedAndSaysThatTheAnchorWasNotChecked() {
    Verification result = verifier.verify(honest, Hash.OF_EMPTY_FILE, null);
    assertThat(result.verdict()).isEqualTo(Verdict.VERIFIED);
    assertThat(result.reason()).contains("anchor was not checked");
  }

  @Test
  void reformattedReceiptIsStillVerified() {
    String pretty = honest.toJson().toPrettyString().replace("\n", "\r\n");
    assertThat(verifier.verify(pretty.getBytes(Charset.forName("UTF-16")), null, null).verdict())
        .isEqualTo(Verdict.VERIFIED);
  }

  @Test
  void noChangedCharacterLeavesItVerified() {
    String text = honest.toString();
    for (int i = 0; i < text.length(); i++) {
      byte[] changed =
          (text.substring(0, i) + (text.charAt(i) == '1' ? '2' : '1') + text.substring(i + 1))
              .getBytes(UTF_8);
      Verdict verdict;
      try {
        verdict = verifier.verify(changed, null, null).verdict();
      } catch (Malformed noReceipt) {
        continue;
      }
      assertThat(verdict).as("character %s", i).isEqualTo(Verdict.WRONG);
    }
  }

  @Test
  void eachForgeryFailsItsOwnCheck() {
    assertFails(receipt(1, delivery(provider.address(), provider)), "consumer-signature");
    assertFails(receipt(1, delivery(consumer.address(), consumer)), "provider");
    assertFails(receipt(2, honest.entry().body()), "index");
    assertFails(receipt(1, new Genesis(log.key(), provider.address())), "genesis");
    InclusionProof proof = honest.proof();
    Checkpoint foreign =
        new LogSigner("example.test/log", Hash.OF_EMPTY_FILE.bytes())
            .sign(proof.checkpoint().head());
    assertFails(
        new Receipt(honest.entry(), new InclusionProof(1, proof.path(), foreign), null),
        "checkpoint-signature");
    AnchorTarget other = new AnchorTarget(2, target.contract(), target.account());
    assertFails(
        new Receipt(honest.entry(), proof, new Receipt.AnchorLink(other, Hash.ZERO)),
        "anchor-target");
    assertThat(verifier.verify(honest, Hash.ZERO, null).verdict()).isEqualTo(Verdict.WRONG);
  }

  @Test
  void malformedValueIsWrongButOtherJsonIsNoReceipt() {
    byte[] fraction = honest.toString().replace("\"time\":5", "\"time\":5.5").getBytes(UTF_8);
    assertThat(verifier.verify(fraction, null, null).verdict()).isEqualTo(Verdict.WRONG);
    for (String text : List.of("", "[]", "{\"entry\":1}", "{\"entry\":1,\"proof\":")) {
      assertThatThrownBy(() -> verifier.verify(text.getBytes(UTF_8), null, null))
          .isInstanceOf(Malformed.class);
    }
  }

  private void assertFails(Receipt receipt, String check) {
    assertThat(verifier.verify(receipt).checks())
        .filteredOn(made -> made.outcome() == Check.Outcome.FAILED)
        .extracting(Check::name)
        .containsExactly(check);
  }

  private Delivery delivery(Address namedProvider, SigningKey signer) {
    RecordId link = new RecordId(0);
    Consent consent =
        new Consent(
            namedProvider,
            consumer.address(),
            Hash.OF_EMPTY_FILE,
            Hash.ZERO,
            link,
            link,
            new Nonce(new byte[32]));
    return new Delivery(
        new FeedName("ais"),
        null,
        new SealKey(new byte[32]),
        consent,
        signer.sign(consent.digest(domain)));
  }

  /** The second leaf of a tree of two. */
  private Receipt receipt(long index, Body body) {
    Entry entry = Entry.sign(new RecordId(index), 5, Hash.ZERO, body, domain, provider);
    byte[] node =
        ByteBuffer.allocate(65)
            .put((byte) 1)
            .put(Hash.ZERO.bytes())
            .put(entry.leafHash().bytes())
            .array();
    Checkpoint checkpoint = log.sign(new TreeHead(2, Hash.sha256(node)));
    return new Receipt(entry, new InclusionProof(1, List.of(Hash.ZERO), checkpoint), null);
  }
}
