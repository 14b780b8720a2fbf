/**
 * The commands that read and check records, for auditors and for anyone about their own. Of {@code
 * cli}, it uses {@code shared} alone.
 */
@NullMarked
package org.attestream.cli.internal.auditor;

import org.jspecify.annotations.NullMarked;
