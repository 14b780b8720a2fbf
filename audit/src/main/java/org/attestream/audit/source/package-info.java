/**
 * Where an audit gets a log: a server, or an export of one. May use the protocol and {@code audit}.
 */
@NullMarked
package org.attestream.audit.source;

import org.jspecify.annotations.NullMarked;
