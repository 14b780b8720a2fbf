package org.attestream.audit.command;

/**
 * Marks a command whose every option may also come from an {@code ATTESTREAM_} variable.
 *
 * @deprecated It is no tool for auditors, and stays only for programs that use it.
 */
@Deprecated
public interface EnvironmentConfigured
    extends org.attestream.internal.terminal.EnvironmentConfigured {}
