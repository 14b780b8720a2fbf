/**
 * The log in PostgreSQL: appending, proofs, and the queries over its indexes. Depends on {@code
 * record}, {@code merkle}, {@code rules} and {@code api}, and on {@code audit} to restore.
 */
@NullMarked
package org.attestream.ledger;

import org.jspecify.annotations.NullMarked;
