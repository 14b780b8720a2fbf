/**
 * The provider's and the parties' work: feeds, streams, sealed delivery, reports and transfers.
 * Depends on the protocol's packages and on {@code ledger}, {@code payload}, {@code copies}, {@code
 * billing} and {@code fingerprint}.
 */
@NullMarked
package org.attestream.distribution;

import org.jspecify.annotations.NullMarked;
