package org.attestream.record;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.annotation.JsonCreator;
import java.util.Arrays;
import java.util.Locale;

/** An Ethereum address, written in lower case. */
public final class Address extends FixedBytes {
  public static final int LENGTH = 20;

  public Address(byte[] bytes) {
    super(bytes, LENGTH);
  }

  /** Reads an address. One in mixed case must carry a right EIP-55 checksum. */
  @JsonCreator
  public static Address parse(String text) {
    Address address = new Address(Hex.parse(text, LENGTH, "an address"));
    String digits = text.substring(2);
    if (!digits.equals(digits.toLowerCase(Locale.ROOT))
        && !digits.equals(digits.toUpperCase(Locale.ROOT))
        && !text.equals(address.checksummed())) {
      throw new Malformed(
          "address " + text + " fails its EIP-55 checksum; look for a typing error");
    }
    return address;
  }

  /** The address of an uncompressed, 65-byte public key. */
  static Address ofPublicKey(byte[] publicKey) {
    byte[] hash = Hash.keccak(Arrays.copyOfRange(publicKey, 1, publicKey.length)).bytes();
    return new Address(Arrays.copyOfRange(hash, Hash.LENGTH - LENGTH, Hash.LENGTH));
  }

  /** The EIP-55 mixed-case form, which sign-in messages use. */
  public String checksummed() {
    char[] text = toString().toCharArray();
    String hash = Hash.keccak(toString().substring(2).getBytes(US_ASCII)).toString();
    for (int i = 2; i < text.length; i++) {
      if (hash.charAt(i) >= '8') {
        text[i] = Character.toUpperCase(text[i]);
      }
    }
    return new String(text);
  }
}
