package org.attestream.audit.log;

import java.io.IOException;
import java.util.Optional;
import org.attestream.audit.source.ClaimedAnchor;
import org.attestream.audit.source.LogSource;

/** A source that serves changed lines, or breaks off. */
record Spoiled(LogSource source, Change change) implements LogSource {
  interface Change {
    byte[] apply(long index, byte[] line) throws IOException;
  }

  static Spoiled breakingAt(LogSource source, long at) {
    return new Spoiled(
        source,
        (index, line) -> {
          if (index == at) {
            throw new IOException("the connection broke");
          }
          return line;
        });
  }

  @Override
  public boolean live() {
    return source.live();
  }

  @Override
  public String checkpoint() throws IOException {
    return source.checkpoint();
  }

  @Override
  public Optional<ClaimedAnchor> claimedAnchor() throws IOException {
    return source.claimedAnchor();
  }

  @Override
  public Cursor entries(long from) throws IOException {
    Cursor cursor = source.entries(from);
    return new Cursor() {
      private long index = from;

      @Override
      public byte[] next() throws IOException {
        return change.apply(index++, cursor.next());
      }

      @Override
      public void close() throws IOException {
        cursor.close();
      }
    };
  }
}
