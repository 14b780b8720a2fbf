package org.attestream.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.attestream.record.SigningKey;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyFileIT {
  private final SigningKey key = SigningKey.random();
  @TempDir Path folder;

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
}
