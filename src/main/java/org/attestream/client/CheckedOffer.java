package org.attestream.client;

import org.attestream.api.Offer;
import org.attestream.record.Entry;
import org.attestream.record.Hash;
import org.attestream.record.Terms;
import org.jspecify.annotations.Nullable;

/** An offer that fits the request, with the verified terms that accepting it agrees to. */
public final class CheckedOffer {
  private final Offer offer;
  private final Terms terms;
  private final Hash termsHash;
  private final @Nullable Entry dataset;

  CheckedOffer(Offer offer, Terms terms, Hash termsHash, @Nullable Entry dataset) {
    this.offer = offer;
    this.terms = terms;
    this.termsHash = termsHash;
    this.dataset = dataset;
  }

  /** The leaf hash of the terms. */
  Hash termsHash() {
    return termsHash;
  }

  /** The verified preparation; null on a log of version 1, where a consent is not bound to it. */
  @Nullable Entry dataset() {
    return dataset;
  }

  public Offer offer() {
    return offer;
  }

  public Terms terms() {
    return terms;
  }
}
