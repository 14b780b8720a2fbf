/**
 * The bundle with which a third party reruns a trace: its format, report and verifier. May use the
 * protocol, {@code audit} and {@code fingerprint}; it needs no server.
 */
@NullMarked
package org.attestream.evidence;

import org.jspecify.annotations.NullMarked;
