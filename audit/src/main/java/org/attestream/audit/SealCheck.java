package org.attestream.audit;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import javax.crypto.CipherInputStream;
import org.attestream.internal.io.FolderHash;
import org.attestream.internal.io.MappedManifest;
import org.attestream.merkle.Merkle;
import org.attestream.record.Body;
import org.attestream.record.Consent;
import org.attestream.record.Delivery;
import org.attestream.record.Hash;
import org.attestream.record.Kind;
import org.attestream.record.Malformed;
import org.attestream.record.Manifest;
import org.attestream.record.Receipt;
import org.attestream.record.SealKey;

/** Settles a claim that a delivery's key does not open its sealed file to the signed hash. */
public final class SealCheck {
  private static final String OPENS = "seal";
  private static final String MANIFEST = "manifest";
  private static final String SEALED_MANIFEST = "sealed-manifest";

  /** A file's hash as it is, and as a key opens it. */
  private record Hashes(Hash sealed, Hash opened) {
    static Hashes of(Path file, SealKey key) throws IOException {
      MessageDigest asSealed = Merkle.sha256();
      try (InputStream in =
          new CipherInputStream(
              new DigestInputStream(
                  new BufferedInputStream(Files.newInputStream(file), 1 << 16), asSealed),
              key.cipher())) {
        Hash opened = Hash.sha256(in);
        return new Hashes(new Hash(asSealed.digest()), opened);
      }
    }
  }

  private SealCheck() {}

  /** The verification with the seal's checks added. A receipt that is wrong settles nothing. */
  public static Verification add(Verification verification, Path file) throws IOException {
    Receipt receipt = verification.receipt();
    if (receipt == null || verification.verdict() == Verdict.WRONG) {
      return verification;
    }
    List<Check> checks = new ArrayList<>(verification.checks());
    checks.addAll(run(receipt.entry().body(), file));
    return new Verification(receipt, checks);
  }

  /** Whether the provider is shown to have signed for a file that its key does not open. */
  public static boolean confirmsClaim(Verification verification) {
    return verification.checks().stream()
        .anyMatch(check -> check.name().equals(OPENS) && check.outcome() == Check.Outcome.FAILED);
  }

  private static List<Check> run(Body body, Path file) throws IOException {
    if (!(body instanceof Delivery delivery)) {
      return List.of(
          Check.unknown(
              "sealed-file",
              "a " + body.kind() + " record has no sealed file; give the delivery's receipt"));
    }
    if (Files.isDirectory(file)) {
      if (delivery.kind() != Kind.DELIVERY_V2
          || !Files.isRegularFile(file.resolve(MANIFEST))
          || !Files.isRegularFile(file.resolve(SEALED_MANIFEST))) {
        throw new Malformed(
            file
                + " is a folder; name the sealed file, or for a delivered folder one that holds"
                + " manifest, sealed-manifest and files/");
      }
      return folder(delivery, file);
    }
    // A sealed folder's manifest has the signed hash, and no honest key opens it.
    if (delivery.kind() == Kind.DELIVERY_V2 && FolderHash.isManifest(file)) {
      return List.of(
          Check.unknown(
              "sealed-file",
              "this is a folder's manifest, which is not sealed, so it proves nothing about the"
                  + " key"));
    }
    Hashes hashes = Hashes.of(file, delivery.key());
    Hash opened = hashes.opened;
    Consent consent = delivery.statement();
    Hash found = hashes.sealed;
    if (!found.equals(consent.sealedHash())) {
      return List.of(
          Check.unknown(
              "sealed-file",
              "this is not the sealed file that was signed for, so it proves nothing: expected SHA-256 %s, found %s"
                  .formatted(consent.sealedHash(), found)));
    }
    return List.of(
        Check.passed("sealed-file", "this is the sealed file that both parties signed for"),
        opened.equals(consent.payloadHash())
            ? Check.passed(OPENS, "the delivery's key opens it to the signed payload hash")
            : Check.failed(
                OPENS,
                "the consumer's claim is confirmed: the delivery's key does not open the sealed file to the signed hash: expected %s, found %s"
                    .formatted(consent.payloadHash(), opened)));
  }

  private static List<Check> folder(Delivery delivery, Path folder) throws IOException {
    Manifest plain;
    Manifest sealed;
    try {
      plain = signed(folder, MANIFEST, delivery.statement().payloadHash());
      sealed = signed(folder, SEALED_MANIFEST, delivery.statement().sealedHash());
    } catch (Malformed e) {
      return List.of(Check.unknown("sealed-file", "this proves nothing: " + e.getMessage()));
    }
    Check manifests =
        Check.passed("sealed-file", "these are the manifests that both parties signed for");
    if (!plain.hasPathsOf(sealed)) {
      return List.of(
          manifests,
          Check.failed(
              OPENS,
              "the consumer's claim is confirmed: the signed manifests name different files, so no"
                  + " key opens the one folder to the other"));
    }
    int opened = 0;
    for (int i = 0; i < sealed.size(); i++) {
      Path file = folder.resolve("files").resolve(sealed.path(i));
      if (!Files.isRegularFile(file)) {
        continue;
      }
      Hashes found = Hashes.of(file, sealed.key(i, delivery.key()));
      // A file that is cut short or changed says nothing about the key.
      if (found.sealed.equals(sealed.hash(i))) {
        if (!found.opened.equals(plain.hash(i))) {
          return List.of(
              manifests,
              Check.failed(
                  OPENS,
                  "the consumer's claim is confirmed: the delivery's key does not open the sealed file %s to the signed hash: expected %s, found %s"
                      .formatted(Malformed.quote(sealed.path(i)), plain.hash(i), found.opened)));
        }
        opened++;
      }
    }
    return List.of(
        manifests,
        opened == 0
            ? Check.unknown(
                OPENS, "files/ holds no sealed file that was signed for, so it proves nothing")
            : Check.passed(
                OPENS,
                "the delivery's key opens each signed file that is here, %s of %s, to its signed hash"
                    .formatted(opened, sealed.size())));
  }

  private static Manifest signed(Path folder, String name, Hash expected) throws IOException {
    Manifest manifest = MappedManifest.read(folder.resolve(name));
    if (!manifest.folderHash().equals(expected)) {
      throw new Malformed(
          "%s is not the one that was signed for: expected SHA-256 %s, found %s"
              .formatted(name, expected, manifest.folderHash()));
    }
    manifest.requireSafePaths();
    return manifest;
  }
}
