package org.attestream.client;

import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.function.Function;
import org.attestream.api.Page;
import org.jspecify.annotations.Nullable;

/** Walks a paged list, asking for each page only when its first item is needed. */
final class Pages<T> implements Iterator<T> {
  private final Function<@Nullable String, Page<T>> load;
  private final Set<String> seen = new HashSet<>();
  private Iterator<T> items = Collections.emptyIterator();
  private @Nullable String after;
  private boolean last;

  Pages(Function<@Nullable String, Page<T>> load) {
    this.load = load;
  }

  @Override
  public boolean hasNext() {
    while (!items.hasNext() && !last) {
      Page<T> page = load.apply(after);
      String next = page.next();
      Untrustworthy.unless(next == null || seen.add(next), "the server's pages run in a circle");
      items = page.items().iterator();
      after = next;
      last = next == null;
    }
    return items.hasNext();
  }

  @Override
  public T next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return items.next();
  }
}
