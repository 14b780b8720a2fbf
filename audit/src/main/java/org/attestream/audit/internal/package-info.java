/**
 * What the verifier, the audit and the commands share. Not supported API. May use the protocol and
 * {@code audit.source}.
 */
@NullMarked
package org.attestream.audit.internal;

import org.jspecify.annotations.NullMarked;
