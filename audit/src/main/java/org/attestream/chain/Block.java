package org.attestream.chain;

import java.time.Instant;
import org.attestream.record.Hash;

/** A block's number, hash and time. */
public record Block(long number, Hash hash, Instant time) {}
