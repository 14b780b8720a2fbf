/**
 * Puts a server together from its parts, and owns its data folder. May depend on all but the
 * command line.
 */
@NullMarked
package org.attestream.server;

import org.jspecify.annotations.NullMarked;
