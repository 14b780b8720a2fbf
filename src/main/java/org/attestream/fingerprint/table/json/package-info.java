/**
 * Reads JSON, JSON Lines and GeoJSON as rows, with the place of every value. Depends on {@code
 * record}.
 */
@NullMarked
package org.attestream.fingerprint.table.json;

import org.jspecify.annotations.NullMarked;
