package org.attestream.record;

/** The log at one moment: how many entries it has, and the root of their tree. */
public record TreeHead(long size, Hash root) {
  @Override
  public String toString() {
    return "root " + root + " at size " + size;
  }
}
