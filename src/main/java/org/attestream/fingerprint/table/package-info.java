/** The settings of the table mark. Its code is in {@code internal.mark.table}. */
@NullMarked
package org.attestream.fingerprint.table;

import org.jspecify.annotations.NullMarked;
