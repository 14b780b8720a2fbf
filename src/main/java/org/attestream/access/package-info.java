/**
 * Who is calling: roles, bearer tokens and wallet sign-in. Depends on the protocol's packages and
 * {@code ledger}.
 */
@NullMarked
package org.attestream.access;

import org.jspecify.annotations.NullMarked;
