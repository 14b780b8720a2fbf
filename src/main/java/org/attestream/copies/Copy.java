package org.attestream.copies;

import org.attestream.record.Hash;

/** A copy that was made, with the hashes that its offer gave and its consent signs. */
public record Copy(Recipe recipe, Hash payloadHash, Hash sealedHash) {}
