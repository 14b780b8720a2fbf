package org.attestream.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.attestream.Eventually;
import org.attestream.TestServer;
import org.attestream.api.Headers;
import org.attestream.api.Offer;
import org.attestream.api.dataset.FolderLayout;
import org.attestream.http.Http.Reply;
import org.attestream.record.Consent;
import org.attestream.record.Delivery;
import org.attestream.record.Entry;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Manifest;
import org.attestream.record.Nonce;
import org.attestream.record.RecordId;
import org.attestream.record.Validity;

/** A folder's files in memory, published and received over raw HTTP. */
public record TestFolder(SortedMap<String, byte[]> files) {
  private static final String[] CURRENT = {Headers.VERSION, "2"};

  public TestFolder() {
    this(new TreeMap<>(Manifest::comparePaths));
  }

  public TestFolder with(String path, byte[] content) {
    files.put(path, content);
    return this;
  }

  public TestFolder withRandom(String path, int size) {
    byte[] content = new byte[size];
    new Random(Nonce.random().hashCode()).nextBytes(content);
    return with(path, content);
  }

  public byte[] manifest() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(Manifest.header());
    files.forEach((path, content) -> out.writeBytes(Manifest.line(Hash.sha256(content), path)));
    return out.toByteArray();
  }

  public Hash hash() {
    return Hash.sha256(manifest());
  }

  public void upload(Http provider) {
    ByteArrayOutputStream batch = new ByteArrayOutputStream();
    for (byte[] content : files.values()) {
      batch.writeBytes(
          ByteBuffer.allocate(40)
              .put(Hash.sha256(content).bytes())
              .putLong(content.length)
              .array());
      batch.writeBytes(content);
    }
    provider.send("POST", "/v1/files", batch.toByteArray()).ok();
  }

  public Reply announce(TestFeed feed) {
    return feed.provider()
        .send("POST", "/v1/feeds/" + feed.name() + "/folders?name=shards", manifest());
  }

  public RecordId publish(TestFeed feed) {
    upload(feed.provider());
    return announce(feed).id();
  }

  /** Asks until the offer is ready. */
  public static Offer offer(Party party, FeedName feed) {
    Reply[] reply = new Reply[1];
    Eventually.holds(
        () -> {
          reply[0] =
              party.http().send("POST", "/v1/feeds/" + feed + "/offers", new byte[0], CURRENT);
          return reply[0].status() != 202;
        });
    return reply[0].as(Offer.class);
  }

  /** Signs for an offer in version 2, and returns the delivery. */
  public static Entry consent(TestServer server, Party party, Offer offer) {
    Function<RecordId, Hash> leaf =
        id -> party.http().get("/v1/records/" + id).receipt().entry().leafHash();
    Validity validity = Validity.from(server.clock().millis(), Duration.ofMinutes(15));
    return party
        .send(
            offer
                .consent(Nonce.random())
                .bound(
                    new Consent.Binding(
                        leaf.apply(offer.preparation()), leaf.apply(offer.terms()), validity)))
        .receipt()
        .entry();
  }

  /** The sealed files under an offer's or a delivery's path, such as {@code /v1/records/7}. */
  public static TestFolder download(Party party, String base) {
    Manifest manifest =
        Manifest.parse(
            ByteBuffer.wrap(party.http().get(base + "/sealed-manifest").ok().response().body()));
    FolderLayout layout = party.http().get(base + "/layout").as(FolderLayout.class);
    TestFolder sealed = new TestFolder();
    for (int part = 0; part < layout.partCount(); part++) {
      ByteBuffer bytes =
          ByteBuffer.wrap(party.http().get(base + "/parts/" + part).ok().response().body());
      for (long size : layout.sizes(part)) {
        byte[] file = new byte[(int) size];
        bytes.get(file);
        sealed.with(manifest.path(sealed.files.size()), file);
      }
      assertThat(bytes.remaining()).isZero();
    }
    assertThat(sealed.hash()).isEqualTo(manifest.folderHash());
    return sealed;
  }

  public TestFolder opened(Entry delivery) {
    TestFolder plain = new TestFolder();
    files.forEach(
        (path, content) -> {
          try {
            plain.with(
                path,
                ((Delivery) delivery.body()).key().forFile("./" + path).cipher().doFinal(content));
          } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
          }
        });
    return plain;
  }
}
