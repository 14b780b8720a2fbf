package org.attestream.cli.demo;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Failure;
import org.attestream.internal.terminal.Terminal;

/** Prints the story. A claim is printed only with the condition that makes it true. */
final class Narrator {
  private final Terminal terminal;
  private final ArrayNode claims = JsonNodeFactory.instance.arrayNode();
  private int chapters;

  Narrator(Terminal terminal) {
    this.terminal = terminal;
  }

  void chapter(String title) {
    terminal.line("");
    terminal.line(++chapters + ". " + title);
  }

  void claim(boolean holds, String claim) {
    if (!holds) {
      throw new Failure(
          Exit.REFUSED, "demo-failed", "the demo expected this, and it is false: " + claim);
    }
    claims.add(claim);
    terminal.line("   ok  " + claim);
  }

  void aside(String text) {
    terminal.line("       " + text);
  }

  ArrayNode claims() {
    return claims;
  }
}
