package org.attestream.record;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** Turns on a later version of the protocol, from this entry on. */
public record Upgrade(int version) implements Body {
  /** The newest version that this program reads and writes. */
  public static final int LATEST = 2;

  public Upgrade {
    check(version);
  }

  private static int check(long version) {
    if (version != LATEST) {
      throw new Malformed(
          "the upgrade is to version " + version + ", and this program knows version " + LATEST);
    }
    return LATEST;
  }

  static Upgrade read(Fields fields) {
    return new Upgrade(check(fields.integer("version")));
  }

  @Override
  public Kind kind() {
    return Kind.UPGRADE;
  }

  @Override
  public ObjectNode toJson() {
    return Json.object().put("version", version);
  }
}
