/**
 * Applies a scheme that marks whole files to one file, or to those in any container. May use {@code
 * fingerprint}, its containers and {@code record}.
 */
@NullMarked
package org.attestream.fingerprint.archive;

import org.jspecify.annotations.NullMarked;
