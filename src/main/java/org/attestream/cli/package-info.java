/**
 * The command line's entry points. The commands are in {@code internal}, by who runs them; they
 * translate and delegate. A command loads the server's classes only if it needs them.
 */
@NullMarked
package org.attestream.cli;

import org.jspecify.annotations.NullMarked;
