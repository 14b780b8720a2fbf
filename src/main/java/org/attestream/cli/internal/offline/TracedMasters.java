package org.attestream.cli.internal.offline;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.FolderFingerprint;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.Trace;
import org.attestream.internal.io.LocalFolder;
import org.attestream.internal.io.Parallel;
import org.attestream.internal.io.SmallFile;
import org.attestream.record.Malformed;

/** What an offline trace searches: one file, or the files of a folder that carry the mark. */
record TracedMasters(List<Master> files, boolean isFolder) {
  private static final int FILES_SHOWN = 10;

  /** A folder's files get their places in {@link #files} as ids. */
  static TracedMasters ofFolder(Fingerprint fingerprint, Path path) throws IOException {
    LocalFolder folder = LocalFolder.listDataset(path);
    List<Master> all = new ArrayList<>();
    Parallel.inOrder(
        folder.files().size(),
        Parallel.CORES,
        file -> SmallFile.sha256(folder.resolve(file)),
        (file, hash) ->
            all.add(
                new Master(
                    file, folder.files().get(file).path(), hash, () -> folder.resolve(file))));
    List<Master> marked = new ArrayList<>();
    new FolderFingerprint(fingerprint)
        .assess(all.size(), all::get).marked().stream()
            .mapToObj(all::get)
            .forEach(
                file ->
                    marked.add(new Master(marked.size(), file.name(), file.hash(), file.source())));
    return new TracedMasters(marked, true);
  }

  /** With a note that names the files of a folder that match best. */
  Trace withFileNames(Trace trace) {
    List<Long> matched = trace.matched().masters().stream().distinct().toList();
    if (!isFolder || matched.isEmpty()) {
      return trace;
    }
    List<String> names =
        matched.stream()
            .limit(FILES_SHOWN)
            .map(id -> Malformed.quote(files.get(id.intValue()).name()))
            .toList();
    List<String> notes = new ArrayList<>(trace.notes());
    int more = matched.size() - names.size();
    notes.add(
        "Files that match: "
            + String.join(", ", names)
            + (more > 0 ? " and " + more + " more." : "."));
    return new Trace(
        trace.ranking(), trace.accused(), trace.threshold(), trace.bound(), trace.matched(), notes);
  }
}
