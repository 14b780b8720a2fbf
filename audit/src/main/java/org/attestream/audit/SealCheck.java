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
import org.attestream.merkle.Merkle;
import org.attestream.record.Body;
import org.attestream.record.Consent;
import org.attestream.record.Delivery;
import org.attestream.record.Hash;
import org.attestream.record.Kind;
import org.attestream.record.Malformed;
import org.attestream.record.Receipt;

/** Settles a claim that a delivery's key does not open its sealed file to the signed hash. */
public final class SealCheck {
  private static final String OPENS = "seal";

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
      throw new Malformed(file + " is a folder; name the sealed file");
    }
    // A sealed folder's manifest has the signed hash, and no honest key opens it.
    if (delivery.kind() == Kind.DELIVERY_V2 && FolderHash.isManifest(file)) {
      return List.of(
          Check.unknown(
              "sealed-file",
              "this is a folder's manifest, which is not sealed, so it proves nothing about the"
                  + " key"));
    }
    MessageDigest asSealed = Merkle.sha256();
    Hash opened;
    try (InputStream in =
        new CipherInputStream(
            new DigestInputStream(
                new BufferedInputStream(Files.newInputStream(file), 1 << 16), asSealed),
            delivery.key().cipher())) {
      opened = Hash.sha256(in);
    }
    Consent consent = delivery.statement();
    Hash found = new Hash(asSealed.digest());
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
}
