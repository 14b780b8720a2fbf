package org.attestream.client;

import org.attestream.record.RecordId;
import org.attestream.record.Terms;

/** The stream's terms are not those that the consumer last agreed to. Nothing was signed. */
public final class TermsChanged extends ClientException {
  private static final long serialVersionUID = 1L;

  private final transient RecordId id;
  private final transient Terms agreed;
  private final transient Terms offered;

  TermsChanged(RecordId id, Terms agreed, Terms offered) {
    super("the terms have changed; accept record " + id + " to go on", null);
    this.id = id;
    this.agreed = agreed;
    this.offered = offered;
  }

  /** The record of the new terms. */
  public RecordId id() {
    return id;
  }

  public Terms agreed() {
    return agreed;
  }

  public Terms offered() {
    return offered;
  }
}
