/**
 * The commands that need no running server and no credentials. Of {@code cli}, it uses {@code
 * shared} and {@code demo} alone.
 */
@NullMarked
package org.attestream.cli.internal.offline;

import org.jspecify.annotations.NullMarked;
