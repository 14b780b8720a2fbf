package org.attestream.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Locale;
import org.attestream.record.Address;
import org.attestream.record.Hex;
import org.attestream.record.SigningKey;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.web3j.crypto.ECKeyPair;
import org.web3j.crypto.Wallet;

class KeyFileTest {
  private final SigningKey key = SigningKey.random();
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM"})
  void hexKeyIsReadAsPeopleSaveIt(String charset) throws IOException {
    String hex = key.exportHex();
    for (String text :
        List.of(
            hex,
            hex.substring(2) + "\r\n",
            hex.toUpperCase(Locale.ROOT),
            " \"" + hex + "\"\n\n",
            "# mine\nPRIVATE_KEY=" + hex + "\n",
            "\uFEFF" + hex)) {
      if (!text.startsWith("\uFEFF") || charset.matches("UTF-8|UTF-16LE")) {
        Path file = Files.writeString(folder.resolve("key"), text, Charset.forName(charset));
        assertThat(KeyFile.read(file, () -> "").address()).isEqualTo(key.address());
      }
    }
  }

  @Test
  void damagedKeyIsRefusedWithoutShowingIt() throws IOException {
    String cut = key.exportHex().substring(2, 60);
    for (String text : List.of(cut, "{" + cut)) {
      Path file = Files.writeString(folder.resolve("key"), text);
      assertThatThrownBy(() -> KeyFile.read(file, () -> ""))
          .hasMessageContaining("64 hex digits")
          .hasMessageNotContaining(cut.substring(0, 8));
    }
  }

  @Test
  void scryptKeystoreOfWeb3jOpensWithItsPasswordOnly() throws Exception {
    ObjectNode store =
        new ObjectMapper()
            .valueToTree(
                Wallet.createLight("pässword", ECKeyPair.create(Hex.parse(key.exportHex()))));
    Path file = Files.writeString(folder.resolve("store"), store.toString());
    assertThat(KeyFile.read(file, () -> "pässword").address()).isEqualTo(key.address());
    assertThatThrownBy(() -> KeyFile.read(file, () -> "password"))
        .hasMessageContaining("password is wrong");

    store.withObject("/crypto/kdfparams").put("n", 1 << 30);
    Files.writeString(file, store.toString());
    assertThatThrownBy(() -> KeyFile.read(file, () -> "")).hasMessageContaining("too costly");
  }

  /** ethers writes no pbkdf2 keystore, so the script makes one and has ethers confirm it. */
  @ParameterizedTest
  @ValueSource(strings = {"scrypt", "pbkdf2"})
  void keystoreThatEthersOpensOpensHere(String kdf) throws Exception {
    String script =
        """
        const e = require('ethers'), c = require('crypto'), [key, kdf] = process.argv.slice(1);
        const password = '\\ufb01sh', account = new e.Wallet(key);
        const store = JSON.parse(e.encryptKeystoreJsonSync(account, password, {scrypt: {N: 1024}}));
        if (kdf === 'pbkdf2') {
          const k = store.Crypto, salt = k.kdfparams.salt, bytes = hex => Buffer.from(hex, 'hex');
          const derived = c.pbkdf2Sync('fish', bytes(salt), 1000, 32, 'sha256');
          const sealed = c.createCipheriv('aes-128-ctr', derived.subarray(0, 16), bytes(k.cipherparams.iv))
            .update(e.getBytes(key));
          Object.assign(k, {kdf, kdfparams: {c: 1000, dklen: 32, prf: 'hmac-sha256', salt},
            ciphertext: sealed.toString('hex'),
            mac: e.keccak256(e.concat([derived.subarray(16), sealed])).slice(2)});
        }
        e.decryptKeystoreJsonSync(JSON.stringify(store), password);
        console.log(JSON.stringify(store));
        """;
    Path file = folder.resolve("store");
    Process node =
        new ProcessBuilder("node", "-e", script, key.exportHex(), kdf)
            .redirectOutput(file.toFile())
            .start();
    assertThat(node.waitFor()).isZero();
    assertThat(KeyFile.read(file, () -> "\ufb01sh").address()).isEqualTo(key.address());
  }

  @Test
  void newKeyIsPrivateAndNeverReplaced() throws IOException {
    Path file = folder.resolve("keys/new.key");
    Address address = KeyFile.create(file).address();
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    assertThatThrownBy(() -> KeyFile.create(file)).isInstanceOf(FileAlreadyExistsException.class);
    assertThat(KeyFile.read(file, () -> "").address()).isEqualTo(address);
  }
}
