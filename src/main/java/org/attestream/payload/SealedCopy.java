package org.attestream.payload;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import javax.crypto.CipherOutputStream;
import org.attestream.merkle.Merkle;
import org.attestream.record.Hash;
import org.attestream.record.SealKey;

/** An encrypted copy, with the hash of what it opens to. The plain copy never reaches the disk. */
public record SealedCopy(StagedFile file, Hash payloadHash, SealKey key) implements AutoCloseable {
  public static SealedCopy stage(PayloadStore store, StagedFile.Content copy) throws IOException {
    SealKey key = SealKey.random();
    MessageDigest digest = Merkle.sha256();
    StagedFile file =
        store.stage(
            out -> {
              // Counter mode holds nothing back, so a flush is all that the end of the stream
              // needs.
              OutputStream plain =
                  new BufferedOutputStream(
                      new DigestOutputStream(new CipherOutputStream(out, key.cipher()), digest));
              copy.writeTo(plain);
              plain.flush();
            });
    return new SealedCopy(file, new Hash(digest.digest()), key);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
