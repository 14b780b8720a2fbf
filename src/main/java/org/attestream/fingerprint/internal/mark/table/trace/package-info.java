/**
 * Aligns a leaked table with the masters, and scores the candidates. May use {@code column}, record
 * formats and containers.
 */
@NullMarked
package org.attestream.fingerprint.internal.mark.table.trace;

import org.jspecify.annotations.NullMarked;
