/**
 * Containers, which hold files: ZIP. Knows no record format and no mark. May use {@code
 * fingerprint} and {@code record}.
 */
@NullMarked
package org.attestream.fingerprint.internal.container;

import org.jspecify.annotations.NullMarked;
