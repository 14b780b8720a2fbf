/**
 * What an audit remembers of the entries that it has passed, in files, so that its heap does not
 * grow with the log and the next audit can go on from there. May use the protocol and {@code
 * audit.source}.
 */
@NullMarked
package org.attestream.audit.state;

import org.jspecify.annotations.NullMarked;
