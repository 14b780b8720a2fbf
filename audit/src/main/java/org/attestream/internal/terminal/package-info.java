/**
 * What all commands share: exit codes, output, failures and settings. Not supported API. Depends on
 * {@code internal.io}, {@code record} and picocli.
 */
@NullMarked
package org.attestream.internal.terminal;

import org.jspecify.annotations.NullMarked;
