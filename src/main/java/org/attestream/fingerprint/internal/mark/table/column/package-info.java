/**
 * The marked columns: their arithmetic, and their values in a master of any format. May use record
 * formats and containers.
 */
@NullMarked
package org.attestream.fingerprint.internal.mark.table.column;

import org.jspecify.annotations.NullMarked;
