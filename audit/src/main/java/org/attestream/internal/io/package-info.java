/**
 * Reading, hashing and durably writing files, and when to retry a request. Not supported API.
 * Depends on {@code record} and {@code merkle} alone.
 */
@NullMarked
package org.attestream.internal.io;

import org.jspecify.annotations.NullMarked;
