/**
 * Record formats, with a reader and a writer for each: CSV, JSON and Parquet. Knows no mark. May
 * use containers, text decoding, and the parsers in {@code table.json} and {@code table.parquet}.
 */
@NullMarked
package org.attestream.fingerprint.internal.format;

import org.jspecify.annotations.NullMarked;
