package org.attestream.fingerprint.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.record.Hash;
import org.attestream.record.Malformed;
import org.jspecify.annotations.Nullable;

/**
 * Lists the members of any number of files, and reads them with one archive open at a time.
 * Thread-safe.
 */
final class Shelf implements Closeable {
  private final Scheme scheme;
  private @Nullable Master current;
  private @Nullable Archive archive;

  Shelf(Scheme scheme) {
    this.scheme = scheme;
  }

  /** The file itself, or those of its members that the scheme claims. */
  synchronized List<Member> members(Master file) throws IOException {
    if (!Archive.isOne(file.path())) {
      return List.of(whole(file));
    }
    List<Member> members = new ArrayList<>();
    Archive opened = open(file);
    for (int position = 0; position < opened.entries().size(); position++) {
      if (opened.isClaimed(opened.entries().get(position), scheme)) {
        members.add(member(file, position));
      }
    }
    return members;
  }

  Member whole(Master file) {
    return new Member(
        file.id(),
        file.name(),
        file.hash(),
        () -> {
          if (Files.size(file.path()) > scheme.maxBytes()) {
            throw new UnusableFile(
                Malformed.quote(file.name())
                    + " is larger than the limit of "
                    + (scheme.maxBytes() >> 20)
                    + " MiB for one file");
          }
          return Files.readAllBytes(file.path());
        });
  }

  synchronized Member member(Master file, int position) throws IOException {
    Hash identity = Hash.sha256((file.hash() + "/" + position).getBytes(UTF_8));
    return new Member(
        file.id(),
        Archive.nameOf(open(file).entries().get(position)),
        identity,
        () -> read(file, position));
  }

  private synchronized byte[] read(Master file, int position) throws IOException {
    Archive opened = open(file);
    return opened.bytes(opened.entries().get(position), scheme.maxBytes());
  }

  /** Valid until another file is opened. */
  synchronized Archive open(Master file) throws IOException {
    if (archive == null || !file.equals(current)) {
      close();
      archive = Archive.open(file.name(), file.path());
      current = file;
    }
    return archive;
  }

  @Override
  public synchronized void close() throws IOException {
    Archive closing = archive;
    archive = null;
    if (closing != null) {
      closing.close();
    }
  }
}
