package org.attestream.cli.internal.operator;

import org.attestream.copies.CopySettings;
import org.attestream.internal.terminal.Failure;
import org.attestream.server.ServerSettings;
import picocli.CommandLine.Option;

/** The options that say how sealed copies are kept and handed out. */
final class CopyOptions {
  @Option(
      names = "--copy-cache-mb",
      paramLabel = "N",
      description =
          "Room for sealed copies that can be made again, in MiB. Default: ${DEFAULT-VALUE}.")
  private int cacheMegabytes = (int) (CopySettings.DEFAULT.cacheBytes() >> 20);

  @Option(
      names = "--cache-inexact-copies",
      description =
          "Let the cache drop copies of images and compressed files too. A later release may be"
              + " unable to make them again.")
  private boolean cacheInexact = CopySettings.DEFAULT.cacheInexact();

  @Option(
      names = "--direct-downloads",
      description = "Let consumers download from the bucket, by short-lived signed URLs.")
  private boolean directDownloads = CopySettings.DEFAULT.directDownloads();

  void applyTo(ServerSettings settings) {
    if (cacheMegabytes < 0) {
      throw Failure.usage("--copy-cache-mb cannot be negative");
    }
    if (directDownloads && !settings.hasBucket()) {
      throw Failure.usage("--direct-downloads needs --s3-bucket");
    }
    settings.copies(new CopySettings((long) cacheMegabytes << 20, cacheInexact, directDownloads));
  }
}
