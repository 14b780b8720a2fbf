/**
 * PostgreSQL and an EVM chain as child processes, so that the server runs with nothing installed.
 * Depends on {@code record} and {@code chain}.
 */
@NullMarked
package org.attestream.local;

import org.jspecify.annotations.NullMarked;
