/**
 * The commands that run, deploy and restore a server. Of {@code cli}, it uses {@code shared} alone.
 */
@NullMarked
package org.attestream.cli.internal.operator;

import org.jspecify.annotations.NullMarked;
