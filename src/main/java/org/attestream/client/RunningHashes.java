package org.attestream.client;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.security.MessageDigest;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.LongStream;
import org.attestream.merkle.Merkle;
import org.attestream.record.Hash;
import org.jspecify.annotations.Nullable;

/** Checks joined files against their hashes as the bytes arrive, so that none is read back. */
final class RunningHashes {
  private final long[] sizes;
  private final IntFunction<Hash> expected;
  private final IntFunction<String> names;
  private final MessageDigest digest = Merkle.sha256();
  private long position;
  private int file;
  private long inFile;
  private @Nullable String fault;

  /** The last file takes all bytes that are left, whatever its size says. */
  RunningHashes(long[] sizes, IntFunction<Hash> expected, IntFunction<String> names) {
    this.sizes = sizes;
    this.expected = expected;
    this.names = names;
  }

  static RunningHashes ofOneFile(Hash hash) {
    return new RunningHashes(new long[1], file -> hash, file -> "the sealed file's SHA-256");
  }

  void update(ByteBuffer bytes) {
    position += bytes.remaining();
    while (file < sizes.length - 1 && sizes[file] - inFile <= bytes.remaining()) {
      int rest = (int) (sizes[file] - inFile);
      digest.update(bytes.slice(bytes.position(), rest));
      bytes.position(bytes.position() + rest);
      endFile();
    }
    inFile += bytes.remaining();
    digest.update(bytes);
  }

  private void endFile() {
    Hash found = new Hash(digest.digest());
    if (fault == null && !found.equals(expected.apply(file))) {
      fault =
          "%s is wrong: expected %s, found %s"
              .formatted(names.apply(file), expected.apply(file), found);
    }
    file++;
    inFile = 0;
  }

  /** Reads what the channel holds and this has not seen. */
  void catchUp(FileChannel channel) throws IOException {
    long size = channel.size();
    if (size < position) {
      reset();
    }
    // A read-only view is hashed in small slices, which lets the JIT compiler warm up early.
    ByteBuffer buffer = ByteBuffer.allocate(1 << 16);
    while (position < size && channel.read(buffer.clear(), position) > 0) {
      update(buffer.flip().asReadOnlyBuffer());
    }
  }

  /** What is wrong with the channel's content, if anything. Afterwards this starts over. */
  Optional<String> fault(FileChannel channel) throws IOException {
    catchUp(channel);
    long total = LongStream.of(sizes).sum();
    while (file < sizes.length) {
      endFile();
    }
    if (fault == null && total > 0 && position != total) {
      fault = "the layout gives %s bytes to a part of %s".formatted(total, position);
    }
    Optional<String> found = Optional.ofNullable(fault);
    reset();
    return found;
  }

  private void reset() {
    digest.reset();
    position = 0;
    file = 0;
    inFile = 0;
    fault = null;
  }
}
