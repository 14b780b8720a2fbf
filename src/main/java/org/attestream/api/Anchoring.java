package org.attestream.api;

/**
 * The answer to a request to anchor now.
 *
 * @param sent false if nothing was new, so that {@code anchor} is the one from before
 */
public record Anchoring(boolean sent, AnchorSummary anchor) {}
