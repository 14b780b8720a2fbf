package org.attestream.fingerprint.image;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.attestream.fingerprint.archive.Member;
import org.attestream.record.Hash;

/** Remembers the values last used, up to a count. Thread-safe. */
final class Recent<T> {
  interface Maker<T> {
    T make() throws IOException;
  }

  private final int most;
  private final Map<Hash, T> values = new LinkedHashMap<>(16, 0.75f, true);

  Recent(int most) {
    this.most = most;
  }

  T get(Member member, Maker<T> maker) throws IOException {
    synchronized (values) {
      T known = values.get(member.identity());
      if (known != null) {
        return known;
      }
    }
    T made = maker.make();
    synchronized (values) {
      values.put(member.identity(), made);
      if (values.size() > most) {
        values.remove(values.keySet().iterator().next());
      }
    }
    return made;
  }
}
