package org.attestream.record;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.annotation.JsonCreator;
import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** An Ethereum address, written in lower case. */
public final class Address extends FixedBytes {
  public static final int LENGTH = 20;

  @SuppressWarnings("ArrayRecordComponent") // It is never compared as a whole.
  private record Derived(byte[] publicKey, Address address) {}

  /** Few parties make all of a log's signatures, so their addresses are hashed once. */
  private static final AtomicReferenceArray<@Nullable Derived> RECENT =
      new AtomicReferenceArray<>(1 << 14);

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
    int slot = ((publicKey[1] & 0xff) << 8 | (publicKey[2] & 0xff)) % RECENT.length();
    Derived known = RECENT.get(slot);
    if (known != null && Arrays.equals(known.publicKey, publicKey)) {
      return known.address;
    }
    byte[] hash = Hash.keccak(Arrays.copyOfRange(publicKey, 1, publicKey.length)).bytes();
    Address address = new Address(Arrays.copyOfRange(hash, Hash.LENGTH - LENGTH, Hash.LENGTH));
    RECENT.set(slot, new Derived(publicKey.clone(), address));
    return address;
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
