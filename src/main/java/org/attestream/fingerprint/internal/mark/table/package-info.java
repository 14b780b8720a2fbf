/**
 * The table mark: keyed Gaussian noise on chosen columns, as docs/fingerprints/tables.md specifies.
 * May use its subpackages, record formats and containers.
 */
@NullMarked
package org.attestream.fingerprint.internal.mark.table;

import org.jspecify.annotations.NullMarked;
