package org.attestream.audit.command;

import org.attestream.audit.source.Progress;

/** Tells stderr how far an audit or an export has come. */
public final class ProgressNotes extends org.attestream.internal.terminal.ProgressNotes
    implements Progress {
  public ProgressNotes(Terminal terminal, String verb) {
    super(terminal, verb);
  }
}
