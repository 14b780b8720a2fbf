package org.attestream.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.attestream.rules.MemoryLog.ALICE;

import fr.acinq.secp256k1.Secp256k1;
import java.math.BigInteger;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import org.attestream.rules.MemoryLog;
import org.bouncycastle.util.BigIntegers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SignatureTest {
  @Test
  void aHardwareWalletsVOfZeroOrOneIsStoredAs27Or28() {
    Set<Byte> seen = new HashSet<>();
    for (int i = 0; i < 20; i++) {
      Hash digest = MemoryLog.hash("message " + i);
      byte[] bytes = ALICE.sign(digest).bytes();
      bytes[64] = (byte) (bytes[64] - 27);
      seen.add(bytes[64]);
      Signature read = Signature.parse(Hex.format(bytes));
      assertThat(read).isEqualTo(ALICE.sign(digest));
      assertThat(read.signer(digest)).contains(ALICE.address());
    }
    assertThat(seen).containsOnly((byte) 0, (byte) 1);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 26, 29, 37, 255})
  void anyOtherVIsMalformed(int v) {
    byte[] bytes = ALICE.sign(Hash.OF_EMPTY_FILE).bytes();
    bytes[64] = (byte) v;
    assertThatThrownBy(() -> Signature.parse(Hex.format(bytes)))
        .isInstanceOf(Malformed.class)
        .hasMessageContaining("v is " + v);
  }

  @Test
  void theHighSTwinIsMalformed() {
    byte[] twin = ALICE.sign(Hash.OF_EMPTY_FILE).bytes();
    BigIntegers.asUnsignedByteArray(
        Curve.ORDER.subtract(new BigInteger(1, twin, 32, 32)), twin, 32, 32);
    twin[64] = (byte) (55 - twin[64]);
    assertThatThrownBy(() -> Signature.parse(Hex.format(twin)))
        .isInstanceOf(Malformed.class)
        .hasMessageContaining("high s");
  }

  @Test
  void aSignatureForAnotherLogHasAnotherSigner() {
    Report report =
        new Report(
            ALICE.address(), Hash.ZERO, List.of(new RecordId(5)), null, new Nonce(new byte[32]));
    Domain other = new Domain(new LogSigner(MemoryLog.SIGNER.key().origin(), new byte[32]).key());
    assertThat(MemoryLog.signed(report).endorsements(other).get(0).problem())
        .hasValueSatisfying(
            text -> assertThat(text).contains("expected signer " + ALICE.address()));
  }

  @Test
  void bothCurvesSignAndRecoverAlike() {
    Curve fast = NativeCurve.load().orElseThrow();
    Curve plain = new JavaCurve();
    Random random = new Random(256);
    for (int i = 0; i < 60; i++) {
      byte[] key = MemoryLog.hash("key " + i).bytes();
      byte[] digest = MemoryLog.hash("digest " + i).bytes();
      assertThat(plain.publicKey(key)).isEqualTo(fast.publicKey(key));
      assertThat(plain.sign(digest, key)).isEqualTo(fast.sign(digest, key));
      byte[] rs = new byte[64];
      random.nextBytes(rs);
      assertThat(plain.recover(digest, rs, i % 2)).isEqualTo(fast.recover(digest, rs, i % 2));
    }
  }

  @Test
  void bothCurvesAgreeAtTheEdgesOfRAndS() {
    Curve fast = NativeCurve.load().orElseThrow();
    Curve plain = new JavaCurve();
    List<BigInteger> edges =
        List.of(
            BigInteger.ZERO,
            BigInteger.ONE,
            Curve.ORDER.subtract(BigInteger.ONE),
            Curve.ORDER,
            BigInteger.TWO.pow(256).subtract(BigInteger.ONE));
    for (BigInteger r : edges) {
      for (BigInteger s : edges) {
        byte[] rs = new byte[64];
        BigIntegers.asUnsignedByteArray(r, rs, 0, 32);
        BigIntegers.asUnsignedByteArray(s, rs, 32, 32);
        assertThat(plain.recover(new byte[32], rs, 0))
            .as("r %s, s %s", r, s)
            .isEqualTo(fast.recover(new byte[32], rs, 0));
      }
    }
  }

  @Test
  void anAddressIsReadInOneCaseOrWithARightChecksum() {
    String checksummed = "0x7E5F4552091A69125d5DfCb7b8C2659029395Bdf";
    Address address = SigningKey.parse("00".repeat(31) + "01\n").address();
    assertThat(address.checksummed()).isEqualTo(checksummed);
    assertThat(Address.parse(checksummed)).isEqualTo(address);
    assertThat(Address.parse("0x" + checksummed.substring(2).toUpperCase(Locale.ROOT)))
        .isEqualTo(address);
    assertThatThrownBy(() -> Address.parse(checksummed.replace("7E", "7e")))
        .hasMessageContaining("checksum");
  }

  @Test
  void signingStepByStepGivesTheLibrarysOwnBytesAndTheRightRecoveryId() {
    Curve fast = NativeCurve.load().orElseThrow();
    List<BigInteger> edges =
        List.of(
            BigInteger.ZERO,
            BigInteger.ONE,
            Curve.ORDER.subtract(BigInteger.ONE),
            Curve.ORDER,
            BigInteger.TWO.pow(256).subtract(BigInteger.ONE));
    Random random = new Random(6979);
    for (int i = 0; i < 3_000; i++) {
      byte[] key =
          BigIntegers.asUnsignedByteArray(32, new BigInteger(i % 256, random).add(BigInteger.ONE));
      byte[] digest =
          BigIntegers.asUnsignedByteArray(
              32, i % 10 < edges.size() ? edges.get(i % 10) : new BigInteger(256, random));
      byte[] signature = fast.sign(digest, key);
      byte[] rs = Secp256k1.get().sign(digest, key);
      assertThat(signature).startsWith(rs);
      assertThat(fast.recover(digest, rs, signature[64])).isEqualTo(fast.publicKey(key));
    }
  }
}
