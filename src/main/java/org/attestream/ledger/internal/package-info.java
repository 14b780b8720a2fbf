/**
 * The append path, and the stored tree and state that it reads. Depends on {@code record}, {@code
 * merkle} and {@code rules}, and needs the mappers of {@code Columns} on its connection.
 */
@NullMarked
package org.attestream.ledger.internal;

import org.jspecify.annotations.NullMarked;
