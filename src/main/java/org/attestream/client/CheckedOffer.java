package org.attestream.client;

import org.attestream.api.Offer;
import org.attestream.record.Terms;

/** An offer that fits the request, with the verified terms that accepting it agrees to. */
public final class CheckedOffer {
  private final Offer offer;
  private final Terms terms;

  CheckedOffer(Offer offer, Terms terms) {
    this.offer = offer;
    this.terms = terms;
  }

  public Offer offer() {
    return offer;
  }

  public Terms terms() {
    return terms;
  }
}
