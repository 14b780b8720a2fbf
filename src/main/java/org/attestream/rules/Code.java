package org.attestream.rules;

import java.util.Locale;

/** Why a request was refused. Programs rely on these names, so none changes or goes away. */
public enum Code {
  MALFORMED(400),
  UNAUTHENTICATED(401),
  FORBIDDEN(403),
  WRONG_SIGNER(403),
  NOT_OWNER(403),
  UNKNOWN_STREAM(403),
  STREAM_CLOSED(403),
  STREAM_SUSPENDED(403),
  WINDOW_MISSED(403),
  NOT_FOUND(404),
  UNKNOWN_FEED(404),
  UNKNOWN_OFFER(404),
  NOTHING_NEW(404),
  METHOD_NOT_ALLOWED(405),
  REPORT_OWED(409),
  FEED_EXISTS(409),
  NONCE_REUSED(409),
  HASH_REUSED(409),
  STALE_OFFER(409),
  NO_CHANGE(409),
  TOO_LARGE(413),
  BAD_RANGE(416),
  BAD_LINK(422),
  NO_NEW_WORK(422),
  UNUSABLE_FILE(422),
  NOBODY_ACCUSED(422),
  BUSY(429),
  INTERNAL(500),
  UNAVAILABLE(503),
  STORAGE_FULL(507),
  STREAM_ENDED(403),
  KEY_RETIRED(403),
  UPGRADE_REQUIRED(409),
  CLIENT_TOO_OLD(409),
  STATEMENT_EXPIRED(409),
  CLOCK_SKEW(409),
  TERMS_CHANGED(409),
  DATASET_WITHDRAWN(410),
  COPY_LOST(410),
  FILES_MISSING(409),
  NO_CHARGE(422);

  private final int status;

  Code(int status) {
    this.status = status;
  }

  /** The HTTP status that goes with the code. */
  public int status() {
    return status;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
