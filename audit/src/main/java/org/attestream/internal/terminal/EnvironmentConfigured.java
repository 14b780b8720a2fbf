package org.attestream.internal.terminal;

/** Marks a command whose every option may also come from an {@code ATTESTREAM_} variable. */
public interface EnvironmentConfigured {}
