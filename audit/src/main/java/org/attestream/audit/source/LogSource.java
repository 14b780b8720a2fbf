package org.attestream.audit.source;

import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A log as someone offers it. Nothing here is believed until an audit has checked it. */
public interface LogSource {
  /** Entries' bytes, in order. */
  interface Cursor extends Closeable {
    /** Null after the last entry. */
    byte @Nullable [] next() throws IOException;
  }

  /** Whether this is the log as it stands now. An export may fairly be behind the chain. */
  boolean live();

  /** The checkpoint's text. */
  String checkpoint() throws IOException;

  /**
   * The newest anchor that the server says is mined. It only serves to notice a lagging endpoint.
   */
  Optional<ClaimedAnchor> claimedAnchor() throws IOException;

  /** The entries from this index on. */
  Cursor entries(long from) throws IOException;
}
