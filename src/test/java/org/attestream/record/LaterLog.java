package org.attestream.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.attestream.merkle.MemoryTree;
import org.attestream.merkle.Merkle;
import org.attestream.rules.MemoryLog;

/** A log as a later release might continue it, with entries that this one does not know. */
public final class LaterLog {
  private final List<byte[]> lines = new ArrayList<>();
  private final MemoryTree tree = new MemoryTree();
  private final long now;

  public LaterLog(MemoryLog start) {
    now = start.now();
    start.entries().forEach(entry -> add(entry.bytes()));
  }

  private LaterLog add(byte[] line) {
    lines.add(line);
    tree.append(Merkle.leafHash(line));
    return this;
  }

  private Hash last() {
    return new Hash(Merkle.leafHash(lines.get(lines.size() - 1)));
  }

  public LaterLog known(Body body) {
    return add(
        Entry.sign(
                new RecordId(lines.size()), now, last(), body, MemoryLog.DOMAIN, MemoryLog.PROVIDER)
            .bytes());
  }

  /** Appends an entry of the kind "lease". */
  public LaterLog lease() {
    return lease(MemoryLog.PROVIDER, entry -> {});
  }

  /** The same, changed before the signer signs it as the provider. */
  public LaterLog lease(SigningKey signer, Consumer<ObjectNode> change) {
    ObjectNode entry =
        Json.object()
            .put("index", lines.size())
            .put("time", now)
            .put("prev", last().toString())
            .put("kind", "lease");
    entry.putObject("body").put("version", 3);
    ObjectNode signatures = entry.putObject("signatures").put("provider", "");
    change.accept(entry);
    Hash digest =
        Entry.digest(
            new RecordId(entry.get("index").asLong()),
            entry.get("time").asLong(),
            Hash.parse(entry.get("prev").asText()),
            entry.get("kind").asText(),
            Hash.sha256(CanonicalJson.bytes(entry)),
            MemoryLog.DOMAIN);
    signatures.put("provider", signer.sign(digest).toString());
    return add(CanonicalJson.bytes(entry));
  }

  public Checkpoint checkpoint() {
    return MemoryLog.SIGNER.sign(new TreeHead(lines.size(), new Hash(tree.root(lines.size()))));
  }

  public ObjectNode receipt(int index) {
    ObjectNode receipt =
        Json.object().put("proof", InclusionProof.prove(index, checkpoint(), tree).toString());
    return receipt.set("entry", Json.parse(lines.get(index)));
  }

  /** Writes an export into the folder, and returns that. */
  public Path export(Path folder) throws IOException {
    Files.createDirectories(folder);
    Files.write(
        folder.resolve("entries.jsonl"),
        lines.stream().map(line -> new String(line, UTF_8)).toList());
    Files.writeString(folder.resolve("checkpoint"), checkpoint().toString());
    return folder;
  }
}
