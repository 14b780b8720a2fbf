/**
 * The image mark: a keyed Gaussian pattern in the middle DCT frequencies of a picture's brightness,
 * and its tracer. May use {@code fingerprint}, its {@code archive} and {@code record}.
 */
@NullMarked
package org.attestream.fingerprint.image;

import org.jspecify.annotations.NullMarked;
