/**
 * The {@code table} feed type: keyed Gaussian noise on chosen columns of a CSV, JSON or Parquet
 * file, as docs/fingerprints/tables.md specifies. Depends on {@code fingerprint} and {@code
 * record}.
 */
@NullMarked
package org.attestream.fingerprint.table;

import org.jspecify.annotations.NullMarked;
