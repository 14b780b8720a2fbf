package org.attestream.audit.state;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.util.Optional;
import org.attestream.merkle.Merkle;
import org.attestream.record.Nonce;
import org.attestream.record.RecordId;

/**
 * A hash table in a file, from keys of any length to record ids. A slot holds 128 bits of the key's
 * SHA-256. The salt is the auditor's secret, so a provider can aim neither for collisions nor for
 * clusters.
 */
final class KeyTable implements Closeable {
  private static final int WIDTH = 24;
  private static final long FIRST_CAPACITY = 1 << 16;

  private final Path path;
  private final byte[] salt;
  private final MessageDigest digest = Merkle.sha256();
  private Slots slots;
  private long capacity;
  private long count;

  KeyTable(Path path, Nonce salt, long count) throws IOException {
    this.path = path;
    this.salt = salt.bytes();
    this.slots = new Slots(path, WIDTH);
    this.capacity = Math.max(FIRST_CAPACITY, slots.room());
    this.count = count;
  }

  Optional<RecordId> get(byte[] key) {
    ByteBuffer hash = hash(key);
    long id = find(hash.getLong(0), hash.getLong(8)).getLong(16);
    return id == 0 ? Optional.empty() : Optional.of(new RecordId(id));
  }

  /** Id 0, the genesis, has no keys and marks a free slot. */
  void putIfAbsent(byte[] key, RecordId id) {
    ByteBuffer hash = hash(key);
    put(hash.getLong(0), hash.getLong(8), id.value());
    if (count > capacity / 2) {
      try {
        rebuild(2 * capacity, Long.MAX_VALUE);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** Forgets what entries from this index on have added. */
  void forgetFrom(long index) throws IOException {
    rebuild(capacity, index);
  }

  long count() {
    return count;
  }

  private ByteBuffer hash(byte[] key) {
    digest.update(salt);
    return ByteBuffer.wrap(digest.digest(key));
  }

  private void put(long high, long low, long id) {
    ByteBuffer slot = find(high, low);
    if (slot.getLong(16) == 0) {
      slot.putLong(high).putLong(low).putLong(id);
      count++;
    }
  }

  private ByteBuffer find(long high, long low) {
    for (long at = low; ; at++) {
      ByteBuffer slot = slots.at(at & (capacity - 1));
      if (slot.getLong(16) == 0 || (slot.getLong(0) == high && slot.getLong(8) == low)) {
        return slot;
      }
    }
  }

  private void rebuild(long newCapacity, long below) throws IOException {
    Path draft = path.resolveSibling(path.getFileName() + ".new");
    Files.deleteIfExists(draft);
    long oldCapacity = capacity;
    try (Slots old = slots) {
      slots = new Slots(draft, WIDTH);
      // The file's length is what tells the next audit the capacity.
      slots.at(newCapacity - 1).putLong(0);
      capacity = newCapacity;
      count = 0;
      for (long at = 0; at < oldCapacity; at++) {
        ByteBuffer slot = old.at(at);
        long id = slot.getLong(16);
        if (id != 0 && id < below) {
          put(slot.getLong(0), slot.getLong(8), id);
        }
      }
    }
    slots.force();
    Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
  }

  void force() throws IOException {
    slots.force();
  }

  @Override
  public void close() throws IOException {
    slots.close();
  }
}
