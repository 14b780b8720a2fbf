package org.attestream.server;

/** The data folder's secrets that fingerprints and sign-in challenges derive from. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Secrets(byte[] fingerprint, byte[] signIn) {}
