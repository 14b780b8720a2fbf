package org.attestream.cli.internal.shared;

import org.attestream.record.Address;
import org.attestream.record.FeedName;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Narrows a list to one feed, one consumer, or both. */
public final class StreamFilter {
  @Parameters(paramLabel = "FEED", arity = "0..1", description = "Only this feed.")
  public @Nullable FeedName feed;

  @Option(names = "--consumer", paramLabel = "ADDRESS", description = "Only this consumer.")
  public @Nullable Address consumer;
}
