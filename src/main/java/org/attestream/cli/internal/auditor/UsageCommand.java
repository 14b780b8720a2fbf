package org.attestream.cli.internal.auditor;

import java.io.IOException;
import java.util.List;
import org.attestream.api.Usage;
import org.attestream.cli.internal.shared.Access;
import org.attestream.cli.internal.shared.Results;
import org.attestream.cli.internal.shared.StreamFilter;
import org.attestream.cli.internal.shared.Wording;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "usage",
    description = "List deliveries as reported, late, waiting, missed or withdrawn.")
public final class UsageCommand extends Subcommand {
  @Mixin private Access access;
  @Mixin private StreamFilter filter;

  @Override
  protected int run(Terminal terminal) throws IOException {
    return Results.list(
        terminal,
        access.reader().usage(filter.feed, filter.consumer),
        "DELIVERY FEED CONSUMER DATASET DEADLINE STATUS REPORTS",
        usage ->
            List.of(
                usage.delivery(),
                usage.feed(),
                usage.consumer(),
                usage.preparation(),
                usage.status() == Usage.Status.WITHDRAWN ? "-" : Wording.time(usage.deadline()),
                usage.status(),
                Wording.ids(usage.reports())));
  }
}
