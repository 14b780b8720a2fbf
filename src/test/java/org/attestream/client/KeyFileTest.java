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
