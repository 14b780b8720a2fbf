/**
 * PostgreSQL and an EVM chain as child processes, so that the server runs with nothing installed.
 * Depends on {@code record}, {@code chain} and {@code internal.io}.
 */
@NullMarked
package org.attestream.local;

import org.jspecify.annotations.NullMarked;
