/**
 * The Java client; start at {@link org.attestream.client.AttestreamClient}. It checks what it signs
 * before it signs, and each receipt before it returns or saves it. Depends on {@code record},
 * {@code rules}, {@code api} and {@code audit} alone.
 */
@NullMarked
package org.attestream.client;

import org.jspecify.annotations.NullMarked;
