package org.attestream.fingerprint;

import java.util.function.LongPredicate;

/**
 * Someone whose copy may have leaked.
 *
 * @param received tells the ids of the masters it got copies of; only those count against it
 */
public record Candidate(String id, MarkKey key, LongPredicate received) {}
