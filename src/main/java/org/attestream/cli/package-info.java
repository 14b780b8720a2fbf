/**
 * The command line. Commands translate and delegate to {@code client}; only {@code serve} and
 * {@code demo} reach the server's classes, and only once they run.
 */
@NullMarked
package org.attestream.cli;

import org.jspecify.annotations.NullMarked;
