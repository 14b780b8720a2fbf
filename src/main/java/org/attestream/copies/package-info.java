/**
 * Sealed copies: making them, keeping those that can be made again in a bounded cache, and making
 * them again. It uses the payload store and the fingerprints, and knows nothing of streams.
 */
@NullMarked
package org.attestream.copies;

import org.jspecify.annotations.NullMarked;
