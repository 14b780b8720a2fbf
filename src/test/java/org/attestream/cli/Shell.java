package org.attestream.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.attestream.TestServer;
import org.attestream.record.Nonce;
import org.attestream.record.RecordId;
import org.attestream.record.SigningKey;

/** A provider's terminal on a test server, with a folder for its files and its consumers' keys. */
record Shell(TestServer server, Path folder) {
  Run run(Object... args) {
    return Run.of(
        Map.of(
            "ATTESTREAM_SERVER", server.uri().toString(),
            "ATTESTREAM_TOKEN", server.providerToken(),
            "ATTESTREAM_TRUST", server.trustFile().toString(),
            "ATTESTREAM_HOME", folder.resolve("home").toString()),
        args);
  }

  /** Runs the words of {@code line} and then {@code more}, each of which is one argument. */
  Run type(String line, Object... more) {
    return run(Stream.concat(Stream.of(line.split(" ", -1)), Stream.of(more)).toArray());
  }

  /** The record that a command appends. */
  RecordId append(String line, Object... more) {
    return type("--json " + line, more).receipt().id();
  }

  Path file(String name, Object content) throws IOException {
    return Files.writeString(folder.resolve(name), content.toString());
  }

  Path keyFile(SigningKey key) throws IOException {
    Path file = folder.resolve(key.address() + ".key");
    return Files.exists(file) ? file : Files.writeString(file, key.exportHex());
  }

  RecordId publish(Object feed, String name) throws IOException {
    return append("publish " + feed, file(name, "data of " + name));
  }

  RecordId fetch(Object feed, SigningKey key, Object... more) throws IOException {
    Stream<Object> options = Stream.of("--key", keyFile(key), "--out", folder.resolve("inbox"));
    return append("fetch " + feed, Stream.concat(options, Stream.of(more)).toArray());
  }

  RecordId report(RecordId delivery, SigningKey key) throws IOException {
    return append("report " + Nonce.random() + " --used " + delivery, "--key", keyFile(key));
  }

  /** A request to move, which the old key signs only if {@code cosigned}. */
  Path moveFile(SigningKey former, SigningKey successor, boolean cosigned) throws IOException {
    Path file = folder.resolve("handover (copy 2).json");
    List<Object> options = new ArrayList<>(List.of("--out", file, "--key", keyFile(successor)));
    if (cosigned) {
      options.addAll(List.of("--old-key", keyFile(former)));
    }
    type("key handover " + former.address(), options.toArray()).exits(0);
    return file;
  }
}
