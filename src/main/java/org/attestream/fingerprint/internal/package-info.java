/** The service through which {@code Mark} finds the marks. Depends on no other package. */
@NullMarked
package org.attestream.fingerprint.internal;

import org.jspecify.annotations.NullMarked;
