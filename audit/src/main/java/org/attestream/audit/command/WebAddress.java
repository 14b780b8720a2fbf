package org.attestream.audit.command;

import java.net.URI;

/**
 * Reads a URL that a user typed.
 *
 * @deprecated It is no tool for auditors, and stays only for programs that use it.
 */
@Deprecated
public final class WebAddress {
  private WebAddress() {}

  public static URI parse(String text, String option) {
    return org.attestream.internal.terminal.WebAddress.parse(text, option);
  }
}
