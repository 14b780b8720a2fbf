package org.attestream.distribution;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.attestream.api.dataset.StoredLicence;
import org.attestream.copies.internal.FileHolds;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.ledger.Records;
import org.attestream.payload.PayloadStore;
import org.attestream.payload.StagedFile;
import org.attestream.record.Address;
import org.attestream.record.Hash;
import org.attestream.record.Licence;
import org.attestream.record.Terms;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.jspecify.annotations.Nullable;

/** The licences' files, kept by hash beside the masters. Thread-safe. */
public final class Licences {
  private final Records records;
  private final PayloadStore payloads;
  private final FileHolds holds;

  public Licences(Records records, PayloadStore payloads, FileHolds holds) {
    this.holds = holds;
    this.records = records;
    this.payloads = payloads;
  }

  /** The caller bounds the content by {@link Licence#MAX_BYTES}. */
  public StoredLicence keep(InputStream content) throws IOException {
    try (StagedFile file = payloads.stage(content::transferTo)) {
      if (file.size() == 0) {
        throw new UnusableFile("the licence is empty; send its text");
      }
      holds.claim(List.of(file.hash()));
      payloads.keep(file);
      return new StoredLicence(file.hash(), file.size());
    }
  }

  /** Refuses terms whose licence a consumer could not be shown. */
  public void requireKept(Terms terms) throws IOException {
    Licence licence = terms.licence();
    if (licence != null && !isKept(licence.hash())) {
      throw new Refusal(
          Code.BAD_LINK,
          "this server has no licence with hash "
              + licence.hash()
              + "; send its file to /v1/licences first");
    }
  }

  private boolean isKept(Hash hash) throws IOException {
    holds.claim(List.of(hash));
    return payloads.find(hash).filter(file -> file.size() <= Licence.MAX_BYTES).isPresent();
  }

  /** Only a file that terms name is handed out, as the store also holds masters. */
  public byte[] read(Hash hash, @Nullable Address party) throws IOException {
    if (!records.namesLicence(hash, party)) {
      throw new Refusal(
          Code.NOT_FOUND,
          (party == null ? "no terms" : "none of your terms")
              + " name a licence with hash "
              + hash);
    }
    try (InputStream in = payloads.file(hash).open()) {
      return in.readAllBytes();
    }
  }
}
