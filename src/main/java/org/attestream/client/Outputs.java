package org.attestream.client;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.attestream.internal.io.DurableFile;
import org.attestream.internal.io.FolderHash;
import org.attestream.record.Hash;
import org.attestream.record.Malformed;
import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;

/**
 * The places in a consumer's folder where a {@link Trainer} writes: {@code 12.output} for delivery
 * 12, then {@code 12.2.output} and so on. Each attempt has its own, because a command may outlive
 * the follower that started it.
 */
record Outputs(Path folder) {
  private static final Pattern NAME = Pattern.compile("[0-9]+(?:\\.([0-9]{1,9}))?\\.output");

  Path path(String name) {
    return folder.resolve(name);
  }

  String nextName(RecordId delivery, @Nullable String failed) throws IOException {
    for (int n = failed == null ? 1 : number(failed) + 1; ; n++) {
      String name = delivery + (n == 1 ? "" : "." + n) + ".output";
      if (!Files.exists(path(name), LinkOption.NOFOLLOW_LINKS)) {
        return name;
      }
    }
  }

  private int number(String name) throws IOException {
    Matcher parts = NAME.matcher(name);
    if (!parts.matches()) {
      throw new IOException(
          "the journal in %s is damaged: %s is not an output"
              .formatted(folder.resolve(".attestream"), Malformed.quote(name)));
    }
    return parts.group(1) == null ? 1 : Integer.parseInt(parts.group(1));
  }

  /** Removes what a failed attempt left. Links are removed, not followed. */
  void delete(String name) throws IOException {
    Trees.delete(path(name));
  }

  /** Hashes an output and flushes it, so that no power cut leaves a report of something lost. */
  Hash keep(String name) throws IOException, Trainer.Failed {
    Path output = path(name);
    if (!Files.isRegularFile(output) && !Files.isDirectory(output)) {
      throw new Trainer.Failed("the command left no file or folder at " + output);
    }
    Hash hash;
    try {
      hash = FolderHash.ofFileOrFolder(output);
    } catch (Malformed e) {
      throw new Trainer.Failed(String.valueOf(e.getMessage()));
    }
    try (Stream<Path> all = Files.walk(output)) {
      for (Path path : all.toList()) {
        if (Files.isDirectory(path)) {
          DurableFile.flushFolder(path);
        } else {
          try (FileChannel file = FileChannel.open(path)) {
            file.force(true);
          }
        }
      }
    }
    DurableFile.flushFolder(folder);
    return hash;
  }
}
