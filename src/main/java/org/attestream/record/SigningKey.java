package org.attestream.record;

import java.math.BigInteger;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A party's secp256k1 private key. Thread-safe. It never shows in a message or a log. */
public final class SigningKey {
  private static final Pattern HEX = Pattern.compile("(?:0[xX])?([0-9a-fA-F]{64})");

  private final byte[] secret;
  private final Address address;

  public SigningKey(byte[] secret) {
    BigInteger value = new BigInteger(1, secret);
    if (secret.length != 32 || value.signum() == 0 || value.compareTo(Curve.ORDER) >= 0) {
      throw new Malformed("not a valid secp256k1 private key");
    }
    this.secret = secret.clone();
    this.address = Address.ofPublicKey(Curve.FASTEST.publicKey(secret));
  }

  public static SigningKey random() {
    return new SigningKey(Nonce.random().bytes());
  }

  /** Reads 64 hex digits, with or without {@code 0x} and surrounding white space. */
  public static SigningKey parse(String text) {
    Matcher digits = HEX.matcher(text.strip());
    if (!digits.matches()) {
      throw new Malformed("not a private key: expected 64 hex digits");
    }
    return new SigningKey(HexFormat.of().parseHex(digits.group(1)));
  }

  public Address address() {
    return address;
  }

  public Signature sign(Hash digest) {
    return Signature.of(Curve.FASTEST.sign(digest.bytes(), secret));
  }

  /** The secret itself, as {@code 0x} and hex, for a key file. */
  public String exportHex() {
    return Hex.format(secret);
  }

  @Override
  public String toString() {
    return "the key of " + address;
  }
}
