package org.attestream.audit.state;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.attestream.record.Address;
import org.attestream.record.AnchorTarget;
import org.attestream.record.Hash;
import org.attestream.record.Malformed;
import org.attestream.record.Nonce;
import org.attestream.record.RecordId;
import org.attestream.record.TreeHead;
import org.attestream.record.Trust;
import org.attestream.rules.FeedState;
import org.attestream.rules.Marking;
import org.attestream.rules.StreamState;
import org.attestream.rules.Succession;
import org.jspecify.annotations.Nullable;

/**
 * The file that says how much of the others counts. Replacing it is what commits an audit.
 *
 * @param version the format in which the state was saved
 * @param keys how many keys the key table holds
 * @param target the newest anchor target that the log names
 * @param upgrade the entry that turned on version 2 of the protocol
 * @param markings each feed's, oldest first
 */
record Saved(
    int version,
    String logKey,
    Address provider,
    TreeHead head,
    Nonce salt,
    long keys,
    @Nullable AnchorTarget target,
    Settled anchors,
    List<FeedState> feeds,
    List<StreamState> streams,
    @Nullable RecordId upgrade,
    List<Marking> markings,
    List<Succession> moves) {
  static final int VERSION = 2;

  private static final class Mapper {
    static final ObjectMapper JSON =
        new ObjectMapper().enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES);
  }

  static Saved empty(Trust trust) {
    return new Saved(
        VERSION,
        trust.logKey().toString(),
        trust.provider(),
        new TreeHead(0, Hash.OF_EMPTY_FILE),
        Nonce.random(),
        0,
        null,
        Settled.NONE,
        List.of(),
        List.of(),
        null,
        List.of(),
        List.of());
  }

  static Saved read(Path file, Trust trust) throws IOException {
    Saved saved;
    try {
      JsonNode json = Mapper.JSON.readTree(file.toFile());
      if (json.path("version").asInt() > VERSION) {
        throw new IOException(file + " was written by a newer release; use that one");
      }
      if (json.path("version").asInt() == 1) {
        addVersionTwo((ObjectNode) json);
      }
      saved = Mapper.JSON.treeToValue(json, Saved.class);
    } catch (JsonProcessingException e) {
      throw AuditState.damaged(file);
    }
    if (saved == null) {
      throw AuditState.damaged(file);
    }
    if (!trust.logKey().toString().equals(saved.logKey)
        || !trust.provider().equals(saved.provider)) {
      throw new Malformed(
          file + " belongs to the audit of another log; give each log a --state folder of its own");
    }
    return saved;
  }

  /** Format 1 held logs of version 1 only, in which a stream's cursor never moves back. */
  private static void addVersionTwo(ObjectNode json) {
    json.putNull("upgrade");
    json.putArray("markings");
    json.putArray("moves");
    for (JsonNode saved : json.path("streams")) {
      if (saved instanceof ObjectNode stream) {
        stream.set("scope", Mapper.JSON.valueToTree(StreamState.Scope.NONE));
        stream.set("reached", stream.get("cursor"));
        stream.put("epoch", StreamState.FIRST_EPOCH.value());
      }
    }
  }

  byte[] bytes() throws IOException {
    return Mapper.JSON.writeValueAsBytes(this);
  }
}
