/**
 * The image mark: a keyed Gaussian pattern in the middle DCT frequencies of a picture's brightness,
 * and its tracer. May use {@code archive} and {@code image.file}.
 */
@NullMarked
package org.attestream.fingerprint.internal.mark.image;

import org.jspecify.annotations.NullMarked;
