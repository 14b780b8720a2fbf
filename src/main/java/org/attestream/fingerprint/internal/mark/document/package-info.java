/**
 * The document mark: a choice between equivalent wordings in plain text and Markdown, and the
 * tracer of excerpts. May use {@code archive} and text decoding.
 */
@NullMarked
package org.attestream.fingerprint.internal.mark.document;

import org.jspecify.annotations.NullMarked;
