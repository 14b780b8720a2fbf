package org.attestream.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.attestream.internal.io.DurableFile;
import org.attestream.internal.io.SmallFile;
import org.attestream.record.Malformed;
import org.attestream.record.RecordId;
import org.attestream.record.StreamKey;
import org.jspecify.annotations.Nullable;

/**
 * What a client remembers of one log besides its checkpoints: that it is upgraded, and what each
 * consumer was shown. A note is one line under a name. Thread-safe, and processes may share the
 * folder.
 */
final class LogNotes {
  private final Map<String, String> inMemory = new ConcurrentHashMap<>();
  private final @Nullable Path folder;

  /** Without a folder, the notes last as long as the client. */
  LogNotes(@Nullable Path folder) {
    this.folder = folder;
  }

  /** The name of a note about a stream. */
  static String name(String topic, StreamKey stream) {
    return topic + "-" + stream.consumer() + "-" + stream.feed();
  }

  Optional<String> get(String name) {
    if (folder == null) {
      return Optional.ofNullable(inMemory.get(name));
    }
    try {
      return Optional.of(SmallFile.text(folder.resolve(name)).strip());
    } catch (NoSuchFileException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Optional<RecordId> id(String name) {
    try {
      return get(name).map(RecordId::parse);
    } catch (Malformed e) {
      throw new UncheckedIOException(
          new IOException(where(name) + " is damaged; delete it, and run 'status'", e));
    }
  }

  String where(String name) {
    return folder == null ? name : folder.resolve(name).toString();
  }

  void put(String name, Object value) {
    if (folder == null) {
      inMemory.put(name, value.toString());
    } else if (!get(name).equals(Optional.of(value.toString()))) {
      try {
        DurableFile.replace(folder.resolve(name), (value + "\n").getBytes(UTF_8));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** Of several who race, the first wins. */
  void putIfAbsent(String name, Object value) {
    if (folder == null) {
      inMemory.putIfAbsent(name, value.toString());
    } else if (get(name).isEmpty()) {
      try {
        DurableFile.createOwnerOnly(folder.resolve(name), (value + "\n").getBytes(UTF_8));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
