/**
 * The commands of consumers and recipients, who sign with a key. Of {@code cli}, it uses {@code
 * shared} alone.
 */
@NullMarked
package org.attestream.cli.internal.consumer;

import org.jspecify.annotations.NullMarked;
