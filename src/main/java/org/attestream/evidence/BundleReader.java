package org.attestream.evidence;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.attestream.audit.Check;
import org.attestream.audit.ReceiptVerifier;
import org.attestream.audit.Verdict;
import org.attestream.audit.Verification;
import org.attestream.internal.io.SmallFile;
import org.attestream.record.Body;
import org.attestream.record.Entry;
import org.attestream.record.Hash;
import org.attestream.record.RecordId;
import org.attestream.record.Trust;
import org.jspecify.annotations.Nullable;

/** Hands out a bundle's records and files once they verify, and lists the checks made. */
final class BundleReader {
  /** Ends the checks at the first that does not pass, since later ones rest on it. */
  static final class Stop extends Exception {
    private static final long serialVersionUID = 1L;
  }

  private final Path folder;
  private final ReceiptVerifier receipts;
  private final @Nullable URI rpc;
  private final List<Check> checks = new ArrayList<>();

  BundleReader(Path folder, Trust trust, @Nullable URI rpc) {
    this.folder = folder;
    this.receipts = new ReceiptVerifier(trust);
    this.rpc = rpc;
  }

  List<Check> checks() {
    return List.copyOf(checks);
  }

  <T extends Body> T record(RecordId id, Class<T> kind) throws IOException, Stop {
    return kind.cast(entry(id, kind).body());
  }

  Entry entry(RecordId id, Class<? extends Body> kind) throws IOException, Stop {
    String name = Layout.receipt(id);
    Verification result = receipts.verify(SmallFile.bytes(folder.resolve(name)), null, rpc);
    if (result.verdict() != Verdict.VERIFIED) {
      throw stop(
          new Check(
              "receipt",
              result.verdict() == Verdict.WRONG ? Check.Outcome.FAILED : Check.Outcome.UNKNOWN,
              name + ": " + result.reason()));
    }
    Entry entry = requireNonNull(result.receipt()).entry();
    require(
        "receipt",
        entry.id().equals(id) && kind.isInstance(entry.body()),
        name + ": " + result.reason(),
        "%s is the wrong receipt: expected %s %s, found %s %s"
            .formatted(
                name,
                kind.getSimpleName().toLowerCase(Locale.ROOT),
                id,
                entry.body().kind(),
                entry.id()));
    return entry;
  }

  Path file(String check, String name, Hash expected, String source) throws IOException, Stop {
    Path file = folder.resolve(name);
    Hash found = SmallFile.sha256(file);
    require(
        check,
        found.equals(expected),
        name + " has the " + source + " hash",
        "%s does not have the %s hash: expected %s, found %s"
            .formatted(name, source, expected, found));
    return file;
  }

  void require(String name, boolean holds, String shown, String otherwise) throws Stop {
    if (!holds) {
      throw stop(new Check(name, Check.Outcome.FAILED, otherwise));
    }
    add(new Check(name, Check.Outcome.PASSED, shown));
  }

  void add(Check check) {
    checks.add(check);
  }

  /** Records the last check, and returns the exception for the caller to throw. */
  Stop stop(Check check) {
    add(check);
    return new Stop();
  }
}
