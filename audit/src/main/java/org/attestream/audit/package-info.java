/**
 * Checks receipts against a trust file and a chain, believing neither the receipt nor the server.
 * Depends on the protocol, {@code chain} and {@code internal.io} alone.
 */
@NullMarked
package org.attestream.audit;

import org.jspecify.annotations.NullMarked;
