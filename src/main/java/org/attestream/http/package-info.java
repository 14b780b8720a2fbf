/**
 * The HTTP API. Controllers translate and delegate, and do all blocking work off the event loop.
 * May depend on every package but the assembly, the client and the command line.
 */
@NullMarked
package org.attestream.http;

import org.jspecify.annotations.NullMarked;
