package org.attestream.chain;

import org.attestream.record.Hash;
import java.time.Instant;
/** A block's number, hash and time. */
public record Block(long number, Hash hash, Instant time) {}
