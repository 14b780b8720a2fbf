/**
 * The JSON shapes of the HTTP API, shared by the server and the client. Times are Unix
 * milliseconds. Depends on {@code record} and {@code rules} alone.
 */
@NullMarked
package org.attestream.api;

import org.jspecify.annotations.NullMarked;
