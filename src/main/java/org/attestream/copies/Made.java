package org.attestream.copies;

import org.attestream.record.Hash;

/**
 * A new copy, as its offer states it.
 *
 * @param size that of all its files
 */
public record Made(Hash payloadHash, Hash sealedHash, long size) {}
