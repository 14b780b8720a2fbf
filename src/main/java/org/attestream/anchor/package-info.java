/**
 * Sends the log's tree heads to a chain and follows them until they are final. Depends on {@code
 * record}, {@code chain} and {@code ledger}.
 */
@NullMarked
package org.attestream.anchor;

import org.jspecify.annotations.NullMarked;
