package org.attestream.local;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Who PostgreSQL runs as. It refuses to be root, so root needs a command that changes the user. */
enum PostgresUser {
  CURRENT(""),
  /** A user namespace: the process sees another user id, and the files stay root's. */
  NAMESPACE("unshare --user"),
  /**
   * For containers, which forbid namespaces. The capability lets it reach a folder under a parent
   * that only root may enter.
   */
  NOBODY(
      "setpriv --reuid 65534 --regid 65534 --clear-groups --securebits +no_setuid_fixup"
          + " --inh-caps +dac_override --ambient-caps +dac_override");

  private final String prefix;

  PostgresUser(String prefix) {
    this.prefix = prefix;
  }

  static PostgresUser choose() throws IOException {
    if (!ChildProcess.succeeds(List.of("sh", "-c", "[ $(id -u) = 0 ]"))) {
      return CURRENT;
    }
    for (PostgresUser user : List.of(NAMESPACE, NOBODY)) {
      if (ChildProcess.succeeds(user.command("true"))) {
        return user;
      }
    }
    throw new IOException(
        "PostgreSQL cannot run as root, and neither unshare nor setpriv works here;"
            + " run as another user, or give --database-url");
  }

  List<String> command(String... words) {
    return Stream.concat(Pattern.compile(" ").splitAsStream(prefix), Stream.of(words))
        .filter(word -> !word.isEmpty())
        .toList();
  }

  /** PostgreSQL must own its data folder, which may last have been used in another way. */
  void own(Path folder) throws IOException {
    int owner = this == NOBODY ? 65534 : 0;
    if (this != CURRENT && !Files.getAttribute(folder, "unix:uid").equals(owner)) {
      ChildProcess.run(List.of("chown", "-R", owner + ":" + owner, folder.toString()));
    }
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
  }
}
