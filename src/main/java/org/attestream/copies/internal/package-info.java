/** The concurrency limit on marking and tracing. Depends on {@code rules} alone. */
@NullMarked
package org.attestream.copies.internal;

import org.jspecify.annotations.NullMarked;
