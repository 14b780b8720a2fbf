package org.attestream.client;

import java.io.IOException;

/** A download changed on this machine's disk after it was checked. The server is not at fault. */
final class DamagedDownload extends IOException {
  private static final long serialVersionUID = 1L;

  DamagedDownload() {
    super("the download was damaged on this disk; check the disk, and run the same command again");
  }
}
