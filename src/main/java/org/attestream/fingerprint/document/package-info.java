/** The settings of the document mark. Its code is in {@code internal.mark.document}. */
@NullMarked
package org.attestream.fingerprint.document;

import org.jspecify.annotations.NullMarked;
