/**
 * The concurrency limit on marking and tracing, the holds on stored files, and resumable background
 * work. Depends on {@code payload}, {@code ledger}, {@code rules} and {@code record}.
 */
@NullMarked
package org.attestream.copies.internal;

import org.jspecify.annotations.NullMarked;
