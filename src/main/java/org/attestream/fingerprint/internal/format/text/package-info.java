/** Detects charsets, and decodes text so that it encodes to the same bytes. May use containers. */
@NullMarked
package org.attestream.fingerprint.internal.format.text;

import org.jspecify.annotations.NullMarked;
