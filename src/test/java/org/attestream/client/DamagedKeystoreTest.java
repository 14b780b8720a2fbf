package org.attestream.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Random;
import org.attestream.Damage;
import org.attestream.record.Hex;
import org.attestream.record.SigningKey;
import org.attestream.rules.MemoryLog;
import org.junit.jupiter.api.Test;
import org.web3j.crypto.ECKeyPair;
import org.web3j.crypto.Wallet;

class DamagedKeystoreTest {
  @Test
  void aDamagedKeystoreIsMalformedOrGivesItsOwnKey() throws Exception {
    SigningKey key = MemoryLog.ALICE;
    ObjectNode store =
        new ObjectMapper()
            .valueToTree(
                Wallet.create("secret", ECKeyPair.create(Hex.parse(key.exportHex())), 2, 1));
    new Damage(new Random(3))
        .json(
            store.toString(),
            bytes -> Keystore.open(new String(bytes, UTF_8), () -> "secret"),
            read -> assertThat(read.address()).isEqualTo(key.address()));
  }
}
