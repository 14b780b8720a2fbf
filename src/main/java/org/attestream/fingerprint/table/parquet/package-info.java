/**
 * Reads Parquet columns, and copies a file with some of them changed. Depends on {@code record}.
 */
@NullMarked
package org.attestream.fingerprint.table.parquet;

import org.jspecify.annotations.NullMarked;
