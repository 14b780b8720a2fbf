package org.attestream.tracing;

import org.attestream.fingerprint.Candidate;
import org.attestream.record.RecordId;
import org.attestream.record.StreamKey;

/**
 * One of the keys that a stream's copies were marked with.
 *
 * @param settings the entry that holds the mark's settings
 * @param candidate the key, and the datasets whose copies it marked
 */
record StreamMark(StreamKey stream, RecordId settings, RecordId epoch, Candidate candidate) {}
