/**
 * Makes each consumer's copy of a dataset, and traces a leak back to a copy. Knows nothing of SQL,
 * HTTP, addresses or the log. Depends on {@code record} alone.
 *
 * <p>The insides are three layers under {@code internal}: containers hold files, formats hold
 * records, and marks are written against both. Neither of the first two knows any mark.
 */
@NullMarked
package org.attestream.fingerprint;

import org.jspecify.annotations.NullMarked;
