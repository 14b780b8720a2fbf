/**
 * Makes each consumer's copy of a dataset, and traces a leak back to a copy. Knows nothing of SQL,
 * HTTP, addresses or the log. Depends on {@code record} alone. A feed type with a mark has its own
 * subpackage, which only {@link org.attestream.fingerprint.Mark} names.
 */
@NullMarked
package org.attestream.fingerprint;

import org.jspecify.annotations.NullMarked;
