/** RFC 6962 Merkle trees: hashing, proofs and their checks. Depends on the JDK alone. */
@NullMarked
package org.attestream.merkle;

import org.jspecify.annotations.NullMarked;
