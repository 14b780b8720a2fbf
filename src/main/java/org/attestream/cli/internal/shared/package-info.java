/**
 * The options and output that several groups of commands share. Depends on no other package of
 * {@code cli}.
 */
@NullMarked
package org.attestream.cli.internal.shared;

import org.jspecify.annotations.NullMarked;
