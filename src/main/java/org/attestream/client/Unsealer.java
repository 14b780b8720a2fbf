package org.attestream.client;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.attestream.internal.io.Parallel;
import org.attestream.merkle.Merkle;
import org.attestream.record.Hash;
import org.attestream.record.SealKey;

/** Decrypts sealed bytes from one file into another, and hashes the result. Not thread-safe. */
final class Unsealer {
  /** A large file is opened in segments of this size, so it needs only a few more on the disk. */
  static final long SEGMENT = 64 << 20;

  /** The JIT compiler uses the processor's AES and SHA instructions only after many calls. */
  private static final int SLICE = 2048;

  private static final int AES_BLOCK = 16;

  private final byte[] sealed = new byte[1 << 18];
  private final byte[] plain = new byte[sealed.length];
  private final MessageDigest digest = Merkle.sha256();

  private interface Sink {
    /** The next {@code length} bytes are in {@code plain}. */
    void accept(long done, int length) throws IOException;
  }

  /** Opens one of the files that are joined in {@code from}, and returns its hash. */
  Hash copy(FileChannel from, long offset, long size, SealKey key, FileChannel to)
      throws IOException {
    decrypt(
        from,
        offset,
        size,
        key.cipher(),
        (done, length) -> {
          hash(plain, length);
          write(to, done, 0, length);
        });
    return new Hash(digest.digest());
  }

  /**
   * Moves a file's content from {@code from} to {@code to}, if it opens to the expected hash.
   *
   * <p>It works from the end, and shortens the sealed file only by what is durable in the plain
   * one. So the two always hold the whole content between them, and a later call can go on. Nothing
   * is shortened before the hash is known, as the sealed file is the proof of a wrong key.
   *
   * @return the hash of the content
   */
  Hash move(FileChannel from, SealKey key, FileChannel to, Hash expected, long segment)
      throws IOException {
    long size = from.size();
    int segments = (int) (Math.max(0, size - 1) / segment);
    long last = segments * segment;
    hashAndWriteFrom(last, from, key, to);
    for (long at = size, end = to.size(); at < end; at += plain.length) {
      int length = (int) Math.min(plain.length, end - at);
      read(to, at, plain, length);
      hash(plain, length);
    }
    Hash found = new Hash(digest.digest());
    if (found.equals(expected)) {
      to.force(true);
      from.truncate(last);
      // One thread more than cores, as each also waits for the disk.
      Parallel.inOrder(
          segments,
          Math.min(4, Parallel.CORES + 1),
          index -> new Unsealer().moveSegment(from, key, to, last - (index + 1) * segment, segment),
          (index, start) -> from.truncate(start));
    }
    return found;
  }

  /** Other threads decrypt ahead, as a hash can only be made in order. */
  private void hashAndWriteFrom(long first, FileChannel from, SealKey key, FileChannel to)
      throws IOException {
    long size = from.size();
    int chunk = sealed.length;
    Queue<Unsealer> idle = new ConcurrentLinkedQueue<>(List.of(this));
    Parallel.inOrder(
        (int) ((size + chunk - 1) / chunk),
        size > SEGMENT ? 2 : 1,
        index -> {
          long start = (long) index * chunk;
          Unsealer buffers = Objects.requireNonNullElseGet(idle.poll(), Unsealer::new);
          buffers.decrypt(
              from,
              start,
              Math.min(chunk, size - start),
              cipherAt(key, start),
              (done, length) -> {});
          return buffers;
        },
        (index, buffers) -> {
          long start = (long) index * chunk;
          int length = (int) Math.min(chunk, size - start);
          int skipped = (int) Math.min(length, Math.max(0, first - start));
          hash(buffers.plain, length);
          buffers.write(to, start + skipped, skipped, length - skipped);
          idle.add(buffers);
        });
  }

  private long moveSegment(FileChannel from, SealKey key, FileChannel to, long start, long size)
      throws IOException {
    decrypt(
        from,
        start,
        size,
        cipherAt(key, start),
        (done, length) -> write(to, start + done, 0, length));
    to.force(true);
    return start;
  }

  private static Cipher cipherAt(SealKey key, long offset) {
    Cipher cipher = key.cipher();
    byte[] counter = ByteBuffer.allocate(AES_BLOCK).putLong(Long.BYTES, offset / AES_BLOCK).array();
    try {
      cipher.init(
          Cipher.ENCRYPT_MODE, new SecretKeySpec(key.bytes(), "AES"), new IvParameterSpec(counter));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java runtime has no AES-256-CTR", e);
    }
    return cipher;
  }

  private void decrypt(FileChannel from, long offset, long size, Cipher cipher, Sink sink)
      throws IOException {
    for (long done = 0; done < size; done += sealed.length) {
      int length = (int) Math.min(sealed.length, size - done);
      read(from, offset + done, sealed, length);
      try {
        // Counter mode holds nothing back, so there is no final block.
        for (int at = 0; at < length; ) {
          at += cipher.update(sealed, at, Math.min(SLICE, length - at), plain, at);
        }
      } catch (GeneralSecurityException e) {
        throw new IllegalStateException("both buffers have one size", e);
      }
      sink.accept(done, length);
    }
  }

  private void hash(byte[] bytes, int length) {
    for (int at = 0; at < length; at += SLICE) {
      digest.update(bytes, at, Math.min(SLICE, length - at));
    }
  }

  private static void read(FileChannel from, long offset, byte[] into, int length)
      throws IOException {
    ByteBuffer buffer = ByteBuffer.wrap(into, 0, length);
    while (buffer.hasRemaining()) {
      if (from.read(buffer, offset + buffer.position()) < 0) {
        throw new DamagedDownload();
      }
    }
  }

  private void write(FileChannel to, long offset, int start, int length) throws IOException {
    ByteBuffer buffer = ByteBuffer.wrap(plain, start, length);
    for (long at = offset; buffer.hasRemaining(); ) {
      at += to.write(buffer, at);
    }
  }
}
