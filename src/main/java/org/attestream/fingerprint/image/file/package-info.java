/**
 * Reads and writes image files, keeping what OpenCV would drop, and checking sizes before it
 * decodes. May use {@code fingerprint} and its archives.
 */
@NullMarked
package org.attestream.fingerprint.image.file;

import org.jspecify.annotations.NullMarked;
