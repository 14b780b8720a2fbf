/**
 * Sends the log's tree heads to a chain and follows them until they are final. Depends on {@code
 * record} and {@code chain}; it knows the log only through the functions that it is given.
 */
@NullMarked
package org.attestream.anchor;

import org.jspecify.annotations.NullMarked;
