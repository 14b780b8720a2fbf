/**
 * The log in PostgreSQL: the append path, the stored tree, and the indexes over the entries.
 * Depends on {@code record}, {@code merkle}, {@code rules} and {@code api}.
 */
@NullMarked
package org.attestream.ledger;

import org.jspecify.annotations.NullMarked;
