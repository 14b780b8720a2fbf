package org.attestream.payload;

import java.io.IOException;
import java.io.OutputStream;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.function.LongConsumer;
import javax.crypto.Cipher;
import org.attestream.merkle.Merkle;
import org.attestream.record.Hash;
import org.attestream.record.SealKey;

/** Hashes what is written to it, and passes it on encrypted. Not thread-safe. */
public final class SealingStream extends OutputStream {
  /** Small enough to stay in the processor's cache, and for Java to compile its callers soon. */
  private static final int BUFFER_BYTES = 16 << 10;

  private final OutputStream out;
  private final Cipher cipher;
  private final MessageDigest digest = Merkle.sha256();
  private final byte[] plain = new byte[BUFFER_BYTES];
  private final byte[] sealed = new byte[BUFFER_BYTES];
  private final LongConsumer progress;
  private int buffered;
  private long size;

  /** {@code progress} is told how many more bytes were sealed. */
  public SealingStream(SealKey key, OutputStream out, LongConsumer progress) {
    this.out = out;
    this.cipher = key.cipher();
    this.progress = progress;
  }

  @Override
  public void write(int b) throws IOException {
    plain[buffered++] = (byte) b;
    if (buffered == BUFFER_BYTES) {
      drain();
    }
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    for (int done = 0; done < length; ) {
      int count = Math.min(length - done, BUFFER_BYTES - buffered);
      System.arraycopy(bytes, offset + done, plain, buffered, count);
      buffered += count;
      done += count;
      if (buffered == BUFFER_BYTES) {
        drain();
      }
    }
  }

  /** Counter mode holds nothing back. */
  private void drain() throws IOException {
    digest.update(plain, 0, buffered);
    try {
      out.write(sealed, 0, cipher.update(plain, 0, buffered, sealed));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("counter mode gives as many bytes as it takes", e);
    }
    size += buffered;
    progress.accept(buffered);
    buffered = 0;
  }

  /** Passes on the rest, and returns the hash of the plain bytes. The stream below stays open. */
  public Hash finish() throws IOException {
    drain();
    return new Hash(digest.digest());
  }

  public long size() {
    return size;
  }
}
