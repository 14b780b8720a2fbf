package org.attestream.fingerprint.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.internal.container.Container;
import org.attestream.fingerprint.internal.container.LocalFile;
import org.attestream.record.Hash;
import org.jspecify.annotations.Nullable;

/**
 * Lists the members of any number of files, and reads them with one container open at a time.
 * Thread-safe.
 */
final class MemberReader implements Closeable {
  private final Scheme scheme;
  private @Nullable Master current;
  private @Nullable Container container;

  MemberReader(Scheme scheme) {
    this.scheme = scheme;
  }

  /** The file itself, or those of its members that the scheme claims. */
  synchronized List<Member> members(Master file) throws IOException {
    Container opened = open(file).orElse(null);
    if (opened == null) {
      return List.of(whole(file));
    }
    List<Member> members = new ArrayList<>();
    for (Container.Entry entry : opened.entries()) {
      if (isClaimed(entry)) {
        members.add(member(file, entry));
      }
    }
    return members;
  }

  boolean isClaimed(Container.Entry entry) throws IOException {
    return entry.holdsData() && scheme.claims(entry.path(), entry.head(Scheme.HEAD_BYTES));
  }

  Member whole(Master file) {
    return new Member(
        file.id(), file.name(), file.hash(), () -> LocalFile.of(file).bytes(scheme.maxBytes()));
  }

  /** Outlives the entry: its container is opened again if need be. */
  Member member(Master file, Container.Entry entry) {
    int position = entry.position();
    Hash identity = Hash.sha256((file.hash() + "/" + position).getBytes(UTF_8));
    return new Member(file.id(), entry.name(), identity, () -> read(file, position));
  }

  private synchronized byte[] read(Master file, int position) throws IOException {
    return open(file).orElseThrow().entries().get(position).bytes(scheme.maxBytes());
  }

  /** Empty unless the file is a container. Valid until another file is opened. */
  synchronized Optional<Container> open(Master file) throws IOException {
    if (container == null || !file.equals(current)) {
      close();
      container = Container.open(LocalFile.of(file)).orElse(null);
      current = file;
    }
    return Optional.ofNullable(container);
  }

  @Override
  public synchronized void close() throws IOException {
    Container closing = container;
    container = null;
    if (closing != null) {
      closing.close();
    }
  }
}
