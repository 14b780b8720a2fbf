package org.attestream.cli.internal.provider;

import org.attestream.cli.internal.shared.Access;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.record.Address;
import org.attestream.record.FeedName;
import org.attestream.record.StreamKey;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A command about one stream. */
abstract class StreamCommand extends Subcommand {
  @Mixin Access access;

  @Parameters(index = "0", paramLabel = "FEED", description = "The feed.")
  private FeedName feed;

  @Parameters(index = "1", paramLabel = "ADDRESS", description = "The consumer's address.")
  private Address consumer;

  final StreamKey stream() {
    return new StreamKey(feed, consumer);
  }
}
