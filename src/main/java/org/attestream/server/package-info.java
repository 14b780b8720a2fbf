/**
 * Puts a server together, and owns its data folder. {@code Server} opens what must be closed, and a
 * factory makes the beans of each feature. May depend on all but the command line.
 */
@NullMarked
package org.attestream.server;

import org.jspecify.annotations.NullMarked;
