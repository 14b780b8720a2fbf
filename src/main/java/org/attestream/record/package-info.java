/**
 * The protocol's values and formats: entries, signed statements, checkpoints, receipts and the
 * trust file. Pure: no I/O and no framework. Depends on {@code merkle} alone.
 */
@NullMarked
package org.attestream.record;

import org.jspecify.annotations.NullMarked;
