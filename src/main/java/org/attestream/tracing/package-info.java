/**
 * Traces a leak to the signed deliveries of a feed, and collects the evidence. Depends on {@code
 * evidence}, {@code distribution} and what those do.
 */
@NullMarked
package org.attestream.tracing;

import org.jspecify.annotations.NullMarked;
