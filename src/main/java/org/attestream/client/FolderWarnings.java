package org.attestream.client;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.attestream.internal.io.LocalFolder;
import org.attestream.record.Malformed;

/** Finds the files of a folder that its provider may not mean to sell. */
final class FolderWarnings {
  private static final Pattern PRIVATE =
      Pattern.compile(
          "(^|/)(\\.git|\\.ssh|\\.env(\\.[^/]*)?|\\.DS_Store|[^/]*\\.(key|pem|token))(/|$)");

  private FolderWarnings() {}

  static List<String> of(Path root, LocalFolder folder) throws IOException {
    Path real = root.toRealPath();
    List<String> outside = new ArrayList<>();
    List<String> suspect = new ArrayList<>();
    for (int file = 0; file < folder.files().size(); file++) {
      String path = folder.files().get(file).path();
      if (!folder.resolve(file).toRealPath().startsWith(real)) {
        outside.add(path);
      }
      if (PRIVATE.matcher(path).find()) {
        suspect.add(path);
      }
    }
    List<String> warnings = new ArrayList<>();
    if (!outside.isEmpty()) {
      warnings.add("Links lead outside the folder, and are followed, for " + some(outside) + ".");
    }
    if (!suspect.isEmpty()) {
      warnings.add(
          "The folder is published whole, with what is seldom meant to be sold: "
              + some(suspect)
              + ".");
    }
    return warnings;
  }

  private static String some(List<String> paths) {
    return "%s %s (%s%s)"
        .formatted(
            paths.size(),
            paths.size() == 1 ? "file" : "files",
            String.join(", ", paths.stream().limit(5).map(Malformed::quote).toList()),
            paths.size() > 5 ? ", ..." : "");
  }
}
