package org.attestream.api;

import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;

/**
 * The protocol version of a log.
 *
 * @param upgrade the entry that turned that version on; null at version 1
 * @param supported the newest version that this server can write
 */
public record LogVersion(int version, @Nullable RecordId upgrade, int supported) {}
