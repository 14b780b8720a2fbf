package org.attestream.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import org.attestream.internal.io.DurableFile;
import org.attestream.internal.io.SmallFile;
import org.attestream.record.Hash;
import org.attestream.record.Trust;

/** Remembers each server's trust file from its first use. Safe across threads and processes. */
public final class TrustPins {
  private final Path folder;

  public TrustPins(Path folder) {
    this.folder = folder;
  }

  /** The pins under {@code $ATTESTREAM_HOME}, or else under {@code ~/.attestream}. */
  public static TrustPins inHome(Map<String, String> environment) {
    String own = environment.getOrDefault("ATTESTREAM_HOME", "");
    String user = environment.getOrDefault("HOME", "");
    Path home =
        own.isBlank()
            ? Path.of(user.isBlank() ? System.getProperty("user.home") : user, ".attestream")
            : Path.of(own);
    return new TrustPins(home.resolve("trust"));
  }

  /** The folder beside the pins for {@link AttestreamClient#remembering}. */
  public Path checkpoints() {
    return folder.resolveSibling("checkpoints");
  }

  /** Where the server's pin is or will be. It is an ordinary trust file. */
  public Path file(URI server) {
    URI normal = Transport.normal(server);
    String tag =
        HexFormat.of().formatHex(Hash.sha256(normal.toString().getBytes(UTF_8)).bytes(), 0, 6);
    return folder.resolve(SafeName.of(normal.getRawAuthority()) + "-" + tag + ".json");
  }

  /**
   * The pinned trust file, which is {@code offered} if there was none. A server cannot change it.
   */
  Trust pin(URI server, Trust offered) throws IOException {
    Path file = file(server);
    if (!Files.exists(file)) {
      try (DurableFile pin = DurableFile.in(folder)) {
        pin.write(bytes(offered));
        pin.tryKeepAs(file);
      }
    }
    Trust pinned = SmallFile.trust(file);
    Untrustworthy.unless(
        pinned.sameLog(offered),
        "%s now serves another log (%s) than the one pinned at first use (%s); if you expect that, delete %s"
            .formatted(server, offered.logKey(), pinned.logKey(), file));
    return pinned;
  }

  /** Pins a trust file that the user has accepted. It may add anchor targets, and nothing else. */
  public void follow(URI server, Trust newer) throws IOException {
    Trust pinned = pin(server, newer);
    Untrustworthy.unless(
        newer.anchors().containsAll(pinned.anchors()),
        "the new trust file lacks a pinned anchor target, which old receipts may need; ask the"
            + " provider for a whole one");
    DurableFile.replaceOwnerOnly(file(server), bytes(newer));
  }

  private static byte[] bytes(Trust trust) {
    return (trust.toJson().toPrettyString() + "\n").getBytes(UTF_8);
  }
}
