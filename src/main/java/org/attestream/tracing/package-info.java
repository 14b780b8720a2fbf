/**
 * Traces a leak to the signed deliveries of a feed. Depends on {@code distribution} and what that
 * does.
 */
@NullMarked
package org.attestream.tracing;

import org.jspecify.annotations.NullMarked;
