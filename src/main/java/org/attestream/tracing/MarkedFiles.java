package org.attestream.tracing;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.AbstractList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.RandomAccess;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.attestream.copies.StoredFolder;
import org.attestream.distribution.Recipes;
import org.attestream.fingerprint.Master;
import org.attestream.record.Entry;
import org.attestream.record.Preparation;

/** The masters of some datasets, with each folder as its marked files. Eight bytes for each. */
final class MarkedFiles extends AbstractList<Master> implements RandomAccess {
  private final Map<Long, Master> singles = new HashMap<>();
  private final Map<Long, StoredFolder> folders = new HashMap<>();
  private final long[] ids;

  MarkedFiles(Recipes recipes, List<Entry> datasets) throws IOException {
    LongStream.Builder all = LongStream.builder();
    for (Entry dataset : datasets) {
      long id = dataset.id().value();
      if (((Preparation) dataset.body()).files() == null) {
        singles.put(id, recipes.master(dataset));
        all.add(id);
      } else {
        StoredFolder folder = recipes.folder(dataset.id());
        folders.put(id, folder);
        IntStream.range(0, folder.manifest().size())
            .filter(folder.plan()::isMarked)
            .forEach(place -> all.add(FileIds.of(id, place)));
      }
    }
    ids = all.build().toArray();
  }

  @Override
  public Master get(int index) {
    long id = ids[index];
    if (!FileIds.isInFolder(id)) {
      return requireNonNull(singles.get(id));
    }
    StoredFolder folder = requireNonNull(folders.get(FileIds.dataset(id)));
    return StoredFolder.master(id, folder.manifest(), FileIds.place(id), folder.payloads());
  }

  @Override
  public int size() {
    return ids.length;
  }
}
