package org.attestream.fingerprint;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What is safe to keep of a file's name. */
public final class FileNames {
  private static final Pattern EXTENSION = Pattern.compile("(?<=.)\\.[A-Za-z0-9]{1,10}\\z");

  private FileNames() {}

  /** The extension with its dot, or nothing unless it is a few letters and digits. */
  public static String extension(String name) {
    Matcher matcher = EXTENSION.matcher(name);
    return matcher.find() ? matcher.group() : "";
  }
}
