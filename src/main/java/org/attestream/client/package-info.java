/**
 * The Java client; start at {@link org.attestream.client.AttestreamClient}. It checks what it signs
 * before it signs, and each receipt before it returns or saves it. Depends on {@code record},
 * {@code rules}, {@code api}, {@code audit} and {@code internal.io} alone.
 */
@NullMarked
package org.attestream.client;

import org.jspecify.annotations.NullMarked;
