package org.attestream.copies;

import java.io.IOException;

/**
 * Making a copy again gave other bytes. None of them may leave: two plaintexts under one
 * counter-mode key give away their difference.
 */
public final class CopyLost extends IOException {
  private static final long serialVersionUID = 1L;

  CopyLost(Copy copy) {
    super(
        "the sealed copy %s of dataset %s is no longer stored, and cannot be made again byte for byte; the operator must restore the payload store or the fingerprint secret from a backup"
            .formatted(copy.sealedHash(), copy.recipe().master().id()));
  }
}
