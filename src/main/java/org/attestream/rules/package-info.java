/**
 * The rules that every entry must keep, and the gate. The server applies them as it appends, and
 * the auditor replays them. Pure: no I/O and no framework. Depends on {@code record} alone.
 */
@NullMarked
package org.attestream.rules;

import org.jspecify.annotations.NullMarked;
