package org.attestream.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.attestream.api.ApiJson;
import org.attestream.api.Offer;
import org.attestream.internal.io.DurableFile;
import org.attestream.internal.io.SmallFile;
import org.attestream.record.Consent;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.LogKey;
import org.attestream.record.Malformed;
import org.attestream.record.Nonce;
import org.attestream.record.RecordId;
import org.attestream.record.StreamKey;
import org.jspecify.annotations.Nullable;

/**
 * What a consumer was doing on one stream, kept in its folder so that the next run can go on. Each
 * change is durable before the step that it announces. One process holds it at a time.
 *
 * <p>Fetches that run at once into one folder each take a journal, numbered from 0. A {@link
 * Subscription} has number 0.
 */
final class Journal implements Closeable {
  private static final int VERSION = 1;

  /**
   * A consent that may have reached the server, and whose delivery is not saved yet.
   *
   * @param binding null in version 1
   * @param time when it was first signed; null in a journal of release 0.1.0
   * @param refusal the code that the server last refused it with
   */
  record Signed(
      Offer offer,
      String nonce,
      String sealedFile,
      Consent.@Nullable Binding binding,
      @Nullable Long time,
      @Nullable String refusal) {
    Consent consent() {
      Consent consent = offer.consent(Nonce.parse(nonce));
      return binding == null ? consent : consent.bound(binding);
    }

    Signed refused(String code) {
      return new Signed(offer, nonce, sealedFile, binding, time, code);
    }

    Signed inFile(String file) {
      return new Signed(offer, nonce, file, binding, time, null);
    }

    boolean isWholeIn(Path inbox) throws IOException {
      return copyIn(inbox).isWhole(offer.payloadHash(), offer.sealedHash());
    }

    SealedCopy copyIn(Path inbox) {
      return new SealedCopy(inbox.resolve(sealedFile));
    }
  }

  /**
   * An attempt to build from a delivery.
   *
   * @param hash the output's, once the attempt has succeeded
   */
  record Attempt(
      RecordId delivery, @Nullable RecordId parent, String output, @Nullable Hash hash) {}

  /** The last attempt that was reported. */
  record Reported(RecordId delivery, RecordId derivative, String output) {}

  /**
   * File names are within the folder.
   *
   * @param terms the record of those last signed for
   * @param held see {@link HeldConsents}
   */
  record State(
      int version,
      @Nullable RecordId terms,
      @Nullable Signed signed,
      @Nullable Attempt attempt,
      @Nullable Reported reported,
      List<Signed> held) {}

  private final Path folder;
  private final String name;
  private @Nullable FileChannel lock;
  private boolean loaded;
  private State state = new State(VERSION, null, null, null, null, List.of());

  Journal(Path inbox, LogKey log, StreamKey stream, int number) {
    String whose = log + " " + stream.feed() + " " + stream.consumer();
    this.folder = inbox.resolve(".attestream");
    this.name =
        stream.feed()
            + "-"
            + HexFormat.of().formatHex(Hash.sha256(whose.getBytes(UTF_8)).bytes(), 0, 8)
            + (number == 0 ? "" : "." + number);
  }

  private Path file() {
    return folder.resolve(name + ".json");
  }

  boolean exists() {
    return Files.exists(file());
  }

  /** Whether a run has ever taken this journal. If not, none has taken a later number. */
  boolean wasTaken() {
    return Files.exists(lockFile()) || exists();
  }

  private Path lockFile() {
    return folder.resolve(name + ".lock");
  }

  /** Takes the journal, unless another run has it. A disk that has no locks excludes nobody. */
  boolean tryTake() throws IOException {
    Files.createDirectories(folder);
    try {
      lock = DurableFile.tryLock(lockFile()).orElse(null);
      if (lock == null) {
        return false;
      }
    } catch (IOException noLocks) {
      lock = null;
    }
    load();
    return true;
  }

  /** The first call takes the lock, and so makes the folder. */
  State state() throws IOException {
    if (!loaded) {
      Files.createDirectories(folder);
      lock =
          DurableFile.openLocked(
              lockFile(),
              "another fetch or follow of this feed is using "
                  + folder.getParent()
                  + "; wait for it, or stop it");
      load();
    }
    return state;
  }

  private void load() throws IOException {
    try {
      state = exists() ? read() : state;
    } catch (IOException e) {
      close();
      throw e;
    }
    loaded = true;
  }

  private State read() throws IOException {
    try {
      JsonNode json = Json.parse(SmallFile.bytes(file()));
      if (json.path("version").asInt() > VERSION) {
        throw new IOException(file() + " is from a later Attestream; use that version");
      }
      addLaterFields(json);
      State saved =
          ApiJson.MAPPER
              .reader(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
              .treeToValue(json, State.class);
      if (saved == null || saved.version() != VERSION || saved.held() == null) {
        throw new Malformed("no version");
      }
      return saved;
    } catch (Malformed | JsonProcessingException e) {
      throw new IOException(
          file() + " is damaged; delete it, and run 'status' to see which deliveries are due", e);
    }
  }

  /** A journal of release 0.1.0 lacks these. Any other missing field is damage. */
  private static void addLaterFields(JsonNode json) {
    if (json instanceof ObjectNode root && !root.has("held")) {
      root.putArray("held");
    }
    addNulls(json.path("signed"), "binding", "time", "refusal");
    addNulls(json.path("signed").path("offer"), "mark", "upgrade", "files");
    json.path("held").forEach(held -> addNulls(held.path("offer"), "files"));
  }

  private static void addNulls(JsonNode json, String... fields) {
    for (String field : fields) {
      if (json instanceof ObjectNode object && !object.has(field)) {
        object.putNull(field);
      }
    }
  }

  void signing(Signed signed) throws IOException {
    writeConsents(signed.offer().terms(), signed, state().held());
  }

  void consentSettled() throws IOException {
    writeConsents(state().terms(), null, state().held());
  }

  /** Moves the pending consent to the held ones. */
  void hold(Signed pending) throws IOException {
    List<Signed> held = new ArrayList<>(state().held());
    held.add(pending);
    writeConsents(state().terms(), null, held);
  }

  void holding(List<Signed> held) throws IOException {
    writeConsents(state().terms(), state().signed(), held);
  }

  private void writeConsents(@Nullable RecordId terms, @Nullable Signed signed, List<Signed> held)
      throws IOException {
    State now = state();
    write(new State(VERSION, terms, signed, now.attempt(), now.reported(), List.copyOf(held)));
  }

  void attempting(@Nullable Attempt attempt) throws IOException {
    State now = state();
    write(new State(VERSION, now.terms(), now.signed(), attempt, now.reported(), now.held()));
  }

  void reported(Reported reported) throws IOException {
    State now = state();
    write(new State(VERSION, now.terms(), now.signed(), null, reported, now.held()));
  }

  private void write(State next) throws IOException {
    DurableFile.replace(file(), ApiJson.bytes(next));
    state = next;
  }

  @Override
  public void close() throws IOException {
    if (lock != null) {
      lock.close();
      lock = null;
    }
    loaded = false;
  }
}
