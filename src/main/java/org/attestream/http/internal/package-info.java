/** Responses: JSON, receipts and RFC 9457 problems. Uses no other part of {@code http}. */
@NullMarked
package org.attestream.http.internal;

import org.jspecify.annotations.NullMarked;
