package org.attestream.fingerprint;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.attestream.fingerprint.internal.MarkParser;
import org.attestream.record.Malformed;

/** A feed's fingerprint settings. Immutable; equal settings make equal copies. */
public interface Mark {
  /**
   * Reads settings, and fills in the current scheme version and the defaults where absent.
   *
   * @throws Malformed with the cause and the fix
   */
  static Mark parse(JsonNode json) {
    return (Mark) MarkParser.INSTANCE.parse(json);
  }

  /** The feed type's name. */
  String type();

  /** The normal form, which goes into the log: it has a type and a version, and no fractions. */
  ObjectNode toJson();

  Fingerprint fingerprint();
}
