package org.attestream.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import org.bouncycastle.math.ec.rfc8032.Ed25519;

/** Signs a log's checkpoints. The same head always gives the same text. Thread-safe. */
public final class LogSigner {
  private final byte[] seed;
  private final byte[] publicKey = new byte[Ed25519.PUBLIC_KEY_SIZE];
  private final LogKey key;

  public LogSigner(String origin, byte[] seed) {
    if (seed.length != Ed25519.SECRET_KEY_SIZE) {
      throw new Malformed("an Ed25519 private key has 32 bytes");
    }
    this.seed = seed.clone();
    Ed25519.generatePublicKey(seed, 0, publicKey, 0);
    this.key = new LogKey(origin, publicKey);
  }

  public LogKey key() {
    return key;
  }

  public Checkpoint sign(TreeHead head) {
    String body =
        key.origin() + "\n" + head.size() + "\n" + Base64Text.format(head.root().bytes()) + "\n";
    byte[] message = body.getBytes(UTF_8);
    byte[] signature = Arrays.copyOf(key.id(), 4 + Ed25519.SIGNATURE_SIZE);
    Ed25519.sign(seed, 0, publicKey, 0, message, 0, message.length, signature, 4);
    return Checkpoint.parse(
        body + "\n" + Checkpoint.DASH + key.origin() + " " + Base64Text.format(signature) + "\n");
  }
}
