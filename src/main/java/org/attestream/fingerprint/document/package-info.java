/**
 * Marks plain text and Markdown by choosing between equivalent wordings, and traces excerpts. May
 * use {@code fingerprint}, {@code fingerprint.archive} and {@code record}.
 */
@NullMarked
package org.attestream.fingerprint.document;

import org.jspecify.annotations.NullMarked;
