package org.attestream.api;

/**
 * What the server knows of a provider's or an auditor's token. It does not know the token.
 *
 * @param status valid, expired or revoked
 */
public record TokenSummary(
    long id, String role, String label, long created, long expires, String status) {}
