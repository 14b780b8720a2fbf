/** The settings of the image mark. Its code is in {@code internal.mark.image}. */
@NullMarked
package org.attestream.fingerprint.image;

import org.jspecify.annotations.NullMarked;
