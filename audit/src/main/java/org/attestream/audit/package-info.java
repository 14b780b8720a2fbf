/**
 * Checks receipts against a trust file and a chain, believing neither the receipt nor the server.
 * Depends on {@code record}, {@code merkle}, {@code rules} and {@code chain} alone.
 */
@NullMarked
package org.attestream.audit;

import org.jspecify.annotations.NullMarked;
