package org.attestream.client;

/** Reduces an untrusted name to a file name that is harmless on any system. */
final class SafeName {
  private static final int MAX_NAME = 100;
  private static final int MAX_EXTENSION = 20;

  private SafeName() {}

  /** The name keeps its extension. */
  static String of(String offered) {
    String name =
        offered
            .substring(Math.max(offered.lastIndexOf('/'), offered.lastIndexOf('\\')) + 1)
            .replaceAll("[^A-Za-z0-9._-]+", "_");
    if (name.length() > MAX_NAME) {
      name =
          name.substring(0, MAX_NAME - MAX_EXTENSION)
              + name.substring(name.length() - MAX_EXTENSION);
    }
    name = name.replaceAll("\\.+$", "");
    return name.isEmpty() ? "payload" : name;
  }
}
