package org.attestream.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A tree head as a C2SP signed note. Parsing checks its form alone: nothing in it may be believed
 * before {@link #signedBy} says so.
 */
public final class Checkpoint {
  static final String DASH = "\u2014 ";
  private static final Pattern SIZE = Pattern.compile("0|[1-9][0-9]{0,15}");
  private static final Pattern KEY_NAME = Pattern.compile("[^+\\p{IsWhite_Space}]+");
  private static final int MAX_SIGNATURES = 100;

  private final String text;
  private final String origin;
  private final TreeHead head;
  private final List<SignatureLine> signatures;

  private record SignatureLine(String name, String value) {}

  private Checkpoint(String text, String origin, TreeHead head, List<SignatureLine> signatures) {
    this.text = text;
    this.origin = origin;
    this.head = head;
    this.signatures = signatures;
  }

  public static Checkpoint parse(String text) {
    String[] lines = text.split("\n", -1);
    if (lines.length < 6
        || lines.length > 5 + MAX_SIGNATURES
        || lines[0].isEmpty()
        || !lines[3].isEmpty()
        || !CanonicalJson.isUnicode(text)
        || !lines[lines.length - 1].isEmpty()
        || text.chars().anyMatch(c -> c < 0x20 && c != '\n')) {
      throw new Malformed(
          "not a checkpoint: expected origin, size, root, an empty line and signatures, each line"
              + " ending in a line feed");
    }
    List<SignatureLine> signatures = new ArrayList<>();
    for (int i = 4; i < lines.length - 1; i++) {
      String[] parts = lines[i].split(" ", -1);
      if (!lines[i].startsWith(DASH)
          || parts.length != 3
          || !KEY_NAME.matcher(parts[1]).matches()
          || Base64Text.parse(parts[2], "the checkpoint's signature").length < 5) {
        throw new Malformed(Malformed.quote(lines[i]) + " is not a checkpoint's signature line");
      }
      signatures.add(new SignatureLine(parts[1], parts[2]));
    }
    TreeHead head =
        new TreeHead(
            number(lines[1], "the checkpoint's size"),
            Base64Text.hash(lines[2], "the checkpoint's root"));
    return new Checkpoint(text, lines[0], head, List.copyOf(signatures));
  }

  static long number(String text, String what) {
    if (!SIZE.matcher(text).matches() || Long.parseLong(text) > Json.MAX_INTEGER) {
      throw new Malformed(what + " " + Malformed.quote(text) + " is not a plain decimal number");
    }
    return Long.parseLong(text);
  }

  public String origin() {
    return origin;
  }

  public TreeHead head() {
    return head;
  }

  /** Whether this is the key's log and the key signed it. Others' signatures are passed over. */
  public boolean signedBy(LogKey key) {
    byte[] body = text.substring(0, text.lastIndexOf("\n\n") + 1).getBytes(UTF_8);
    boolean signed = false;
    for (SignatureLine line : signatures) {
      byte[] value = Base64Text.parse(line.value, "the checkpoint's signature");
      if (line.name.equals(key.origin()) && Arrays.equals(value, 0, 4, key.id(), 0, 4)) {
        if (!key.verifies(body, Arrays.copyOfRange(value, 4, value.length))) {
          return false;
        }
        signed = true;
      }
    }
    return signed && origin.equals(key.origin());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Checkpoint checkpoint && text.equals(checkpoint.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  @Override
  public String toString() {
    return text;
  }
}
