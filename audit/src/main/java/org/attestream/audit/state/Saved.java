package org.attestream.audit.state;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.attestream.record.Address;
import org.attestream.record.AnchorTarget;
import org.attestream.record.Hash;
import org.attestream.record.Malformed;
import org.attestream.record.Nonce;
import org.attestream.record.TreeHead;
import org.attestream.record.Trust;
import org.attestream.rules.FeedState;
import org.attestream.rules.StreamState;
import org.jspecify.annotations.Nullable;

/**
 * The file that says how much of the others counts. Replacing it is what commits an audit.
 *
 * @param keys how many keys the key table holds
 * @param target the newest anchor target that the log names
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
    List<StreamState> streams) {
  static final int VERSION = 1;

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
        List.of());
  }

  static Saved read(Path file, Trust trust) throws IOException {
    Saved saved;
    try {
      JsonNode json = Mapper.JSON.readTree(file.toFile());
      if (json.path("version").asInt() > VERSION) {
        throw new IOException(file + " was written by a newer release; use that one");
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

  byte[] bytes() throws IOException {
    return Mapper.JSON.writeValueAsBytes(this);
  }
}
