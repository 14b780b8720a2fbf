package org.attestream.cli;

import org.attestream.cli.internal.shared.MarkMixin;

/** The options that describe a feed's mark, for programs that build picocli commands. */
public final class MarkOptions extends MarkMixin {}
