package org.attestream.internal.terminal;

import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command that can print JSON. */
public abstract class Subcommand implements Callable<Integer> {
  @Spec protected CommandSpec spec;

  @Override
  public final Integer call() throws IOException {
    return run(new Terminal(spec));
  }

  /** Does the work, and returns one of {@link Exit}'s codes. */
  protected abstract int run(Terminal terminal) throws IOException;
}
