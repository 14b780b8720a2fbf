package org.attestream.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.Malformed;
import org.attestream.record.SigningKey;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.generators.PKCS5S2ParametersGenerator;
import org.bouncycastle.crypto.generators.SCrypt;
import org.bouncycastle.crypto.params.KeyParameter;

/** Opens a keystore in the Web3 Secret Storage format, version 3. */
final class Keystore {
  /** Four times what geth's standard setting needs; more is a mistake or a trap. */
  private static final long MAX_SCRYPT_WORK = 1L << 23;

  private static final int MAX_PBKDF2_ROUNDS = 10_000_000;
  private static final int DERIVED_BYTES = 32;

  private Keystore() {}

  static SigningKey open(String text, Supplier<String> password) {
    JsonNode store;
    try {
      store = Json.parse(text.getBytes(UTF_8));
    } catch (Malformed e) {
      // The parser's message could quote a secret.
      throw new Malformed("it is neither 64 hex digits nor valid JSON");
    }
    JsonNode crypto = store.has("crypto") ? store.path("crypto") : store.path("Crypto");
    if (store.path("version").asInt() != 3
        || !crypto.path("cipher").asText().equals("aes-128-ctr")) {
      throw new Malformed("expected a version 3 Web3 keystore with the cipher aes-128-ctr");
    }
    UnaryOperator<byte[]> kdf = kdf(crypto.path("kdf").asText(), crypto.path("kdfparams"));
    byte[] ciphertext = hex(crypto, "ciphertext");
    String typed = password.get();
    // ethers normalises a password first; geth and web3j take it as typed.
    for (String form :
        new LinkedHashSet<>(List.of(typed, Normalizer.normalize(typed, Normalizer.Form.NFKC)))) {
      byte[] derived = kdf.apply(form.getBytes(UTF_8));
      byte[] signed =
          ByteBuffer.allocate(16 + ciphertext.length).put(derived, 16, 16).put(ciphertext).array();
      if (MessageDigest.isEqual(Hash.keccak(signed).bytes(), hex(crypto, "mac"))) {
        return checked(store, decrypt(derived, hex(crypto.path("cipherparams"), "iv"), ciphertext));
      }
    }
    throw new Malformed("the password is wrong");
  }

  /** The MAC leaves out the IV, so only the address shows that one was damaged. */
  private static SigningKey checked(JsonNode store, byte[] secret) {
    SigningKey key = new SigningKey(secret);
    if (store.hasNonNull("address")
        && !Arrays.equals(hex(store, "address"), key.address().bytes())) {
      throw new Malformed("the keystore is damaged: its key is not that of its address");
    }
    return key;
  }

  private static UnaryOperator<byte[]> kdf(String name, JsonNode settings) {
    byte[] salt = hex(settings, "salt");
    if (name.equals("scrypt")) {
      int n = settings.path("n").asInt();
      int r = settings.path("r").asInt();
      int p = settings.path("p").asInt();
      if (n < 2
          || Integer.bitCount(n) != 1
          || r < 1
          || p < 1
          || (double) n * r * p > MAX_SCRYPT_WORK
          || (r == 1 && n >= 1 << 16)) {
        throw new Malformed(
            "its scrypt settings are invalid or too costly; export it again with the usual ones");
      }
      return password -> SCrypt.generate(password, salt, n, r, p, DERIVED_BYTES);
    }
    int rounds = settings.path("c").asInt();
    if (!name.equals("pbkdf2")
        || !settings.path("prf").asText().equals("hmac-sha256")
        || rounds < 1
        || rounds > MAX_PBKDF2_ROUNDS) {
      throw new Malformed(
          "expected scrypt, or pbkdf2 with hmac-sha256 and at most "
              + MAX_PBKDF2_ROUNDS
              + " rounds");
    }
    return password -> {
      PKCS5S2ParametersGenerator generator = new PKCS5S2ParametersGenerator(new SHA256Digest());
      generator.init(password, salt, rounds);
      return ((KeyParameter) generator.generateDerivedParameters(8 * DERIVED_BYTES)).getKey();
    };
  }

  private static byte[] decrypt(byte[] derived, byte[] iv, byte[] ciphertext) {
    try {
      Cipher cipher = Cipher.getInstance("AES/CTR/NoPadding");
      cipher.init(
          Cipher.DECRYPT_MODE, new SecretKeySpec(derived, 0, 16, "AES"), new IvParameterSpec(iv));
      return cipher.doFinal(ciphertext);
    } catch (GeneralSecurityException e) {
      throw new Malformed("the keystore is damaged: " + e.getMessage());
    }
  }

  private static byte[] hex(JsonNode object, String name) {
    try {
      return HexFormat.of().parseHex(object.path(name).asText("?").replaceFirst("^0x", ""));
    } catch (IllegalArgumentException e) {
      throw new Malformed("the keystore's " + name + " is missing or not hex");
    }
  }
}
