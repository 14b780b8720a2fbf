/** The concurrency limit on marking and tracing. Depends on {@code rules} alone. */
@NullMarked
package org.attestream.distribution.internal;

import org.jspecify.annotations.NullMarked;
