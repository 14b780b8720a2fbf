/**
 * Reads anchors from an EVM chain through the reader's own endpoint. Depends on {@code record} and
 * Jackson alone, so that it fits the verifier's jar.
 */
@NullMarked
package org.attestream.chain;

import org.jspecify.annotations.NullMarked;
