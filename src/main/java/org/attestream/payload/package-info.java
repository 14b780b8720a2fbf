/**
 * Keeps masters and sealed copies, each under its SHA-256. Depends on {@code record}, {@code rules}
 * and {@code merkle}.
 */
@NullMarked
package org.attestream.payload;

import org.jspecify.annotations.NullMarked;
