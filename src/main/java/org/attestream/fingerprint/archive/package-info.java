/**
 * Lets a dataset or a leak be one file or a ZIP archive of many, for the schemes that mark whole
 * files. May use {@code fingerprint} and {@code record}.
 */
@NullMarked
package org.attestream.fingerprint.archive;

import org.jspecify.annotations.NullMarked;
