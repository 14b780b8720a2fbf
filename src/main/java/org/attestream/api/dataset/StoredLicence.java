package org.attestream.api.dataset;

import org.attestream.record.Hash;

/** A licence's file that the server keeps, for terms to name by its hash. */
public record StoredLicence(Hash hash, long size) {}
