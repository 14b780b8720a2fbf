package org.attestream.audit.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.attestream.audit.source.LogSource;
import org.attestream.record.Body;
import org.attestream.record.Consent;
import org.attestream.record.Delivery;
import org.attestream.record.Domain;
import org.attestream.record.Early;
import org.attestream.record.Entry;
import org.attestream.record.FeedName;
import org.attestream.record.LogSigner;
import org.attestream.record.Nonce;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.attestream.record.SealKey;
import org.attestream.record.SigningKey;
import org.attestream.record.StreamKey;
import org.attestream.record.Terms;
import org.attestream.record.Trust;
import org.attestream.record.Upgrade;
import org.attestream.record.Validity;
import org.attestream.rules.MemoryLog;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The state that release 0.1.0 saved goes on into version 2. */
class ReleasedStateTest {
  private static final Path RELEASE = Path.of("src/test/resources/golden/releases/0.1.0");
  private static final FeedName OPAQUE = new FeedName("opaque");
  private static final FeedName TABLE = new FeedName("table");

  @TempDir Path state;

  private final List<Entry> entries = new ArrayList<>();
  private Trust trust;
  private Domain domain;
  private SigningKey provider;
  private SigningKey consumer;
  private LogSigner signer;

  private static SigningKey key(String path) throws IOException {
    return SigningKey.parse(Files.readString(RELEASE.resolve(path)).strip());
  }

  @BeforeEach
  void unpack() throws IOException {
    try (FileSystem zip = FileSystems.newFileSystem(RELEASE.resolve("audit-state.zip"))) {
      for (String name : List.of("state.json", "records.bin", "nodes.bin", "keys.bin")) {
        Files.copy(zip.getPath(name), state.resolve(name));
      }
    }
    Files.readAllLines(RELEASE.resolve("export/entries.jsonl"))
        .forEach(line -> entries.add(Entry.parse(line.getBytes(UTF_8))));
    trust = Trust.parse(Files.readAllBytes(RELEASE.resolve("data/trust.json")));
    domain = new Domain(trust.logKey());
    provider = key("data/secrets/provider.key");
    consumer = key("consumer.key");
    signer =
        new LogSigner(
            trust.origin(),
            HexFormat.of()
                .parseHex(
                    Files.readString(RELEASE.resolve("data/secrets/log.key"))
                        .strip()
                        .replace("0x", "")));
  }

  private RecordId append(Body body) {
    Entry last = entries.get(entries.size() - 1);
    RecordId id = new RecordId(entries.size());
    entries.add(Entry.sign(id, last.time(), last.leafHash(), body, domain, provider));
    return id;
  }

  /** Opens the back catalogue, and delivers a copy that differs from the dataset. */
  private void deliverAltered(FeedName feed, RecordId dataset) {
    StreamKey stream = new StreamKey(feed, consumer.address());
    RecordId terms =
        append(
            new Terms(
                stream, Duration.ofDays(1), Early.ALLOW, null, null, null, Terms.FIRST, null));
    RecordId previous =
        entries.stream()
            .filter(
                entry ->
                    entry.body() instanceof Delivery delivery && delivery.stream().equals(stream))
            .map(Entry::id)
            .reduce((earlier, later) -> later)
            .orElseThrow();
    Entry last = entries.get((int) terms.value());
    Consent consent =
        new Consent(
                provider.address(),
                consumer.address(),
                MemoryLog.hash("copy"),
                MemoryLog.hash("sealed"),
                dataset,
                terms,
                Nonce.random())
            .bound(
                new Consent.Binding(
                    entries.get((int) dataset.value()).leafHash(),
                    last.leafHash(),
                    Validity.from(last.time(), Duration.ofMinutes(1))));
    append(
        new Delivery(
            feed, previous, SealKey.random(), consent, consumer.sign(consent.digest(domain))));
  }

  private RecordId publish(FeedName feed) {
    return append(new Preparation(feed, "new.bin", 1, MemoryLog.hash("master"), Nonce.random()));
  }

  private ForgedLog served(boolean live) {
    return new ForgedLog(entries, signer, live);
  }

  private AuditReport audit(LogSource source) throws IOException {
    return Audit.of(trust).keepingState(state).run(source);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void onlyNewEntriesAreReplayedAndTheMarksAreKeptFromThenOn(boolean live) throws IOException {
    append(new Upgrade(2));
    deliverAltered(TABLE, publish(TABLE));
    AuditReport report = audit(served(live));
    assertThat(report.findings()).isEmpty();
    assertThat(report.read()).isEqualTo(4);

    deliverAltered(OPAQUE, publish(OPAQUE));
    LogSource onlyNew =
        new Spoiled(served(true), (index, line) -> index < report.size() ? new byte[] {'x'} : line);
    assertThat(audit(onlyNew).findings()).extracting(Finding::rule).containsExactly("opaque-copy");
  }

  @Test
  void aDatasetReceivedUnderTheReleaseIsNotDeliveredAgainEvenAfterAnUnfinishedAudit()
      throws IOException {
    append(new Upgrade(2));
    deliverAltered(TABLE, new RecordId(23));
    assertThatThrownBy(() -> audit(Spoiled.breakingAt(served(true), 32)))
        .hasMessageContaining("broke");
    assertThat(audit(served(true)).reason()).contains("entry 33, rule link", "delivered already");
  }

  @Test
  void aServerCannotPassOffAnOpaqueFeedAsMarked() throws IOException {
    append(new Upgrade(2));
    deliverAltered(OPAQUE, publish(OPAQUE));
    LogSource lying =
        new Spoiled(
            served(true),
            (index, line) ->
                index == 14
                    ? new String(line, UTF_8)
                        .replace("\"type\":\"opaque\"", "\"type\":\"document\"")
                        .getBytes(UTF_8)
                    : line);
    assertThat(audit(lying).reason()).contains("entry 14, rule fork");
    assertThat(audit(served(true)).reason()).contains("rule opaque-copy");
  }
}
