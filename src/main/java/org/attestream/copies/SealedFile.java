package org.attestream.copies;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.util.Optional;
import org.apache.commons.io.input.BoundedInputStream;
import org.attestream.payload.KeptFile;
import org.attestream.payload.StagedFile;
import org.attestream.record.Hash;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.jspecify.annotations.Nullable;

/** A sealed file, or a part of a sealed folder, that is checked and ready to be read once. */
public final class SealedFile implements Closeable {
  private final Hash name;
  private final long size;
  private final @Nullable KeptFile kept;
  private @Nullable FileChannel remade;

  private SealedFile(Hash name, long size, @Nullable KeptFile kept, @Nullable FileChannel remade) {
    this.name = name;
    this.size = size;
    this.kept = kept;
    this.remade = remade;
  }

  static SealedFile of(KeptFile file) {
    return new SealedFile(file.hash(), file.size(), file, null);
  }

  /** Stays readable when the staged file is moved, dropped from the cache or deleted. */
  static SealedFile of(StagedFile file) throws IOException {
    return new SealedFile(file.hash(), file.size(), null, FileChannel.open(file.path()));
  }

  /** Equal only for equal bytes. For a dataset of one file, it is the sealed hash. */
  public Hash name() {
    return name;
  }

  public long size() {
    return size;
  }

  /** Empty for a file that was just made again, which this server has at hand. */
  public Optional<URI> signedUrl(Duration lifetime) {
    return kept == null ? Optional.empty() : kept.signedUrl(lifetime);
  }

  /** The caller closes the stream, which outlives this object. */
  public InputStream open(long offset, long length) throws IOException {
    if (kept != null) {
      try {
        return kept.open(offset, length);
      } catch (NoSuchFileException e) {
        throw new Refusal(
            Code.UNAVAILABLE, "the file has just left the cache; ask again, and it is made anew");
      }
    }
    InputStream in = Channels.newInputStream(requireNonNull(remade).position(offset));
    remade = null;
    return BoundedInputStream.builder().setInputStream(in).setMaxCount(length).get();
  }

  @Override
  public void close() throws IOException {
    if (remade != null) {
      remade.close();
    }
  }
}
